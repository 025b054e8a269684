#' Tables from the four papers
#'
#' Gives the data and the printed results of the four papers that the package reproduces: two by
#' Sivamurthy and Sivamurthy (2009), and those of Coale and Trussell and of Matthiessen. The results
#' keep the papers' own units and their misprints, which the vignettes explain.
#'
#' Three of the tables hold fertility rates, and are handy for trying the package out. They come as
#' rates per woman, in the form that [as_asfr()] gives.
#' * `"india_2003"`: India by single years of age. As in the paper, the rates at ages 25 and 26
#'   repeat those at 23 and 24 by mistake.
#' * `"india_1971"`: India in five-year groups.
#' * `"world_2001"`: 88 countries in 1999-2003, from the UN Demographic Yearbook 2003. Denmark's 3
#'   per 1,000 at 45-49 should probably be 0.3, but it is kept because the paper used it.
#'
#' @param name A string: the table to return. `NULL` lists them.
#' @return A data frame: the table, or the `name`, `source` and `content` of every table.
#' @concept example data
#' @examples
#' fertilis_data()[c("name", "content")]
#' fertilis_data("india_1971")
#' @export
fertilis_data <- function(name = NULL) {
  catalogue <- read_bundled("catalogue")
  if (is.null(name)) {
    return(catalogue)
  }
  table <- read_bundled(check_choice(name, catalogue$name))
  if (name %in% c("india_2003", "india_1971", "world_2001")) as_asfr(table, per = 1000) else table
}

read_bundled <- function(name) {
  path <- system.file("extdata", paste0(name, ".csv"), package = "fertilis", mustWork = TRUE)
  utils::read.csv(path, check.names = FALSE, encoding = "UTF-8")
}
