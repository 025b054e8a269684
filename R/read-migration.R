#' Read migration from a file
#'
#' Reads immigration, emigration or net migration, as [read_asfr()] reads fertility. The file may
#' have ages, or only totals by year.
#'
#' The measures are known by their names, such as "Immigrants", "Departures" or "Net migration
#' rate", in columns or in rows. Where a file has both counts and rates, the counts are read. Values
#' that the file does not name are taken as net migrants, and the message says so.
#'
#' @inheritSection read_asfr Files
#' @inheritSection read_asfr What is guessed
#' @inheritSection read_asfr Stating the layout
#' @inheritParams read_population
#' @inheritParams read_asfr
#' @param age,migration A string or a number: the name or position of the column that holds the
#'   ages, or the net migrants.
#' @param measure A string: what the values are, where the file does not say or is misunderstood.
#'   It is one of the measures of [as_migration()], such as `"immigration"`.
#' @return A data frame as from [as_migration()]: the keys, with `year` and `sex` if the file has
#'   them; `age` and `width` if it has ages; and the measures that it gives.
#' @seealso [file_layout()], [project_population()]
#' @concept import
#' @concept immigration
#' @concept emigration
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "International migration in 2023",
#'   "Age,Immigrants,Emigrants",
#'   "0-14,1200,800",
#'   "15-64,9000,6100",
#'   "65 and over,300,450"
#' ), file)
#' read_migration(file)
#' @export
read_migration <- function(file, ..., sheet = NULL, age = NULL, migration = NULL, year = NULL,
                           sex = NULL, by = NULL, per = NULL, scale = NULL, measure = NULL,
                           width = NULL, rows = NULL, member = NULL, sep = NULL, decimal = NULL,
                           encoding = NULL, na = NULL, zero = NULL, layout = NULL, range = NULL,
                           header = NULL, columns = NULL, labels = NULL, age_reached = NULL) {
  check_no_dots(...)
  read_file(file, "migration", reader_arguments(environment()))
}
