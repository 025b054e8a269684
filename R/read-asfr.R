#' Read fertility rates from a file
#'
#' @param file A string: the path of a long or wide CSV file.
#' @param ... Passed to [as_asfr()].
#' @return A data frame, as from [as_asfr()].
#' @examples
#' head(read_asfr(system.file("extdata", "world_2001.csv", package = "fertilis")))
#' @export
read_asfr <- function(file, ...) {
  if (!utils::file_test("-f", check_string(file))) {
    fertilis_abort("file", "There is no file {.file {file}}.")
  }
  as_asfr(data.table::fread(file = file, header = TRUE, data.table = FALSE), ...)
}
