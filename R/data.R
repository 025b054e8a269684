#' Tables from the four papers
#'
#' The data and the printed results of the papers that the package reproduces. Printed results are
#' as printed, in the papers' own units and with their misprints; the vignettes explain these.
#'
#' Three tables are fertility rates, and come as [as_asfr()] gives them, per woman:
#' * `"india_2003"`: single years as printed, which repeats ages 23 and 24 at 25 and 26.
#' * `"india_1971"`: five-year groups.
#' * `"world_2001"`: 88 countries in 1999-2003, from the UN Demographic Yearbook 2003. Denmark's
#'   3 per 1,000 at 45-49 is probably 0.3, but is what the paper computed with.
#'
#' @param name A string: the table to return. `NULL` lists them.
#' @return A data frame: the table, or the `name`, `source` and `content` of every table.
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
