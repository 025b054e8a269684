#' Read a population from a file
#'
#' Reads counts of people by age, as [read_asfr()] reads fertility.
#'
#' Counts that the file states in thousands or millions come back in persons, as do those of the
#' UN's bulk CSV files. A category such as marital status stays a key, with separate rows for each
#' of its values. To add them up, leave that key out of `by`. Sexes coded 1 and 2 are read as male
#' and female, with a message.
#'
#' @inheritSection read_asfr Files
#' @inheritSection read_asfr What is guessed
#' @inheritSection read_asfr Stating the layout
#' @inheritParams read_asfr
#' @param age,population A string or a number: the name or position of the column that holds the
#'   ages, or the counts.
#' @param sex A string: the column of sexes. Or `"female"`, `"male"` or `"total"`: the one sex to
#'   read, or the sex of a file that has none.
#' @param by A character vector: the keys to keep, besides `year` and `sex`. Counts are summed over
#'   any other key, or taken from its value "Total" if it has one.
#' @param scale A number: the persons that a count of 1 stands for, whatever the file says.
#' @param measure `"population"`, to read values that the file seems to call something else.
#' @return A data frame as from [as_population()]: the keys, with `year` and `sex` if the file has
#'   them, then `age`, `width` and `population`.
#' @concept import
#' @seealso [file_layout()], [read_asfr()], [read_mortality()]
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Population on 1 January 2020 (thousands)",
#'   "Age,Males,Females",
#'   "All ages,526,519",
#'   "0-14,93,88",
#'   "15-64,335,320",
#'   "65 and over,98,111"
#' ), file)
#' read_population(file)
#' @export
read_population <- function(file, ..., sheet = NULL, age = NULL, population = NULL, year = NULL,
                            sex = NULL, by = NULL, scale = NULL, measure = NULL, width = NULL,
                            rows = NULL, member = NULL, sep = NULL, decimal = NULL,
                            encoding = NULL, na = NULL, zero = NULL, layout = NULL, range = NULL,
                            header = NULL, columns = NULL, labels = NULL) {
  check_no_dots(...)
  read_file(file, "population", reader_arguments(environment()))
}
