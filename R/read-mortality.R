#' Read mortality from a file
#'
#' Reads death rates, a life table, or deaths with their exposure, as [read_asfr()] reads fertility.
#'
#' The columns of a life table are known by their symbols (`mx`, `nqx`, `l(x)`) or their names, and
#' may also come as rows. Rates that the file states per 1,000 or per 100,000 come back per person.
#' The columns are checked against one another, so that survivors headed "Lx" come back as `lx`.
#' Values that the file does not name are survivors if they fall from a round number, and chances of
#' dying if they end at exactly 1. Others are taken as central death rates. The message says which.
#' In five-year groups, there is a warning if such values are too high at ages 80-84 to be rates.
#'
#' @inheritSection read_asfr Files
#' @inheritSection read_asfr What is guessed
#' @inheritSection read_asfr Stating the layout
#' @inheritParams read_population
#' @inheritParams read_asfr
#' @param age,mx A string or a number: the name or position of the column that holds the ages, or
#'   the values.
#' @param age_reached `TRUE` if the file has chances of dying by the age reached during the year.
#'   The result then has `age_reached` in place of `age`.
#' @param measure A string: what the values are, where the file does not say or is misunderstood.
#'   `"mx"`, `"qx"`, `"lx"`, `"Lx"` or `"deaths"`.
#' @return A data frame as from [as_mortality()]: the keys, with `year` and `sex` if the file has
#'   them, then `age`, `width`, and those of `mx`, `qx`, `ax`, `lx` and `Lx` that it gives.
#' @concept import
#' @seealso [file_layout()], [read_asfr()], [read_population()]
#' @concept Human Mortality Database
#' @concept HMD
#' @examples
#' file <- tempfile(fileext = ".txt")
#' writeLines(c(
#'   "Death rates per 1,000",
#'   "Year  Age     Female   Male",
#'   "2020  0         3.1     3.8",
#'   "2020  1-14      0.1     0.2",
#'   "2020  15-64     1.7     2.9",
#'   "2020  65+      46.0    54.0"
#' ), file)
#' read_mortality(file)
#' @export
read_mortality <- function(file, ..., sheet = NULL, age = NULL, mx = NULL, year = NULL, sex = NULL,
                           by = NULL, per = NULL, measure = NULL, exposure = NULL, width = NULL,
                           rows = NULL, member = NULL, sep = NULL, decimal = NULL, encoding = NULL,
                           na = NULL, zero = NULL, layout = NULL, range = NULL,
                           header = NULL, columns = NULL, labels = NULL, age_reached = NULL) {
  check_no_dots(...)
  read_file(file, "mortality", reader_arguments(environment()))
}
