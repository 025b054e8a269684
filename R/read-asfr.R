#' Read fertility rates from a file
#'
#' Reads a file as its publisher or a colleague left it, and says in one message what it understood.
#' Where the file is ambiguous it stops and names the argument that settles the matter.
#' `vignette("reading-files")` lists the sources that are known to work.
#'
#' @section Files:
#' Text separated by commas, semicolons, tabs or bars, or aligned with spaces, in UTF-8, UTF-16 or
#' Windows-1252; xls and xlsx workbooks; and either packed with gzip or zip. The content decides,
#' not the extension. A file may hold 4 GB once unpacked (`options(fertilis.max_bytes)`), 20,000
#' columns, and no more than 300 times its packed size. Over 1 GB it must be a regular table.
#'
#' @section Layouts:
#' Titles, notes and flags are passed over. Ages, years, sexes and birth orders may run down the
#' rows or across one or more rows of header, head sections, or be part of a longer label. A period
#' becomes its first year; if rows would then merge, a key `period` keeps them apart.
#'
#' Of overlapping age groups the finest complete set is kept. Totals and unknown ages are left out,
#' and a stated total that the result does not meet gives a warning. Missing values stay `NA`, but a
#' schedule with no value at all is left out. A fertility schedule that starts at 20 or later, or
#' ends by 40, while others in the file go further, gives a warning.
#'
#' Columns that tell populations apart are keys, named in lower case with underscores. Those that
#' vary with age go, as does bookkeeping (notes, flags, the variant) unless it tells rows apart.
#'
#' @section Fertility:
#' A unit that the file states is used, and otherwise [as_asfr()] decides. A group below 15 or from
#' 50 that has no rate is left out. Birth orders come back as integers, the last one open, without
#' their total. Rates conditional on parity come back as `mx`. Counts and percentages never come
#' back as rates.
#'
#' @param file A string: the path of the file.
#' @param ... Must be empty.
#' @param sheet A string or a number: the sheet to read, where several hold tables.
#' @param age,asfr A string: the column that holds the ages, or the values.
#' @param year A string: the column of years. Or a number: the one year to read, or the year of a
#'   file that has none.
#' @param order A string: the column of birth orders, or `"total"` to read the total of all orders.
#' @param by A character vector: the keys to keep, besides `year`, `sex` and `order`.
#' @param per A number: the rates are per this many people, whatever the file says.
#' @param measure A string: what the values are, where the file does not say or is misunderstood.
#'   `"asfr"`, `"mx"` (conditional on parity) or `"births"`.
#' @param exposure The population at risk, for a file of counts: a path for [read_population()], or
#'   a table for [as_population()]. It is matched on age and on the keys that both have.
#' @param width A number: the width of age group to prefer, where the file has several.
#' @param rows Whole numbers: the rows of the file to look at, header included.
#' @param member A string: the file to read, where a zip archive holds several.
#' @param sep,decimal,encoding A string: the separator (`" "` for aligned columns), the decimal
#'   mark, and the encoding as [iconv()] names it.
#' @param na,zero Character vectors: further cells that stand for a missing value, and for zero. A
#'   dash is zero where a note in the file says so or a population has totals, and else missing.
#' @return A data frame as from [as_asfr()]: the keys, with `year` and `order` if the file has them,
#'   then `age`, `width` and `asfr` (or `mx`), per woman.
#' @seealso [read_population()], [read_mortality()]
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Live births per 1,000 women",
#'   "Year;Under 20;20-24;25-29;30-34;35-39;40 and over;TFR",
#'   "2010;21,5;70,2;101,9;108,0;57,3;11,1;1,85",
#'   "2020 p;10,4;48,8;86,5;103,1;60,6;15,6;1,63"
#' ), file)
#' rates <- read_asfr(file)
#' schedule_summary(rates)[c("year", "tfr", "mean_age")]
#' @export
read_asfr <- function(file, ..., sheet = NULL, age = NULL, asfr = NULL, year = NULL, order = NULL,
                      by = NULL, per = NULL, measure = NULL, exposure = NULL, width = NULL,
                      rows = NULL, member = NULL, sep = NULL, decimal = NULL, encoding = NULL,
                      na = NULL, zero = NULL) {
  check_no_dots(...)
  read_file(file, "asfr", reader_arguments(environment(), "asfr"))
}
