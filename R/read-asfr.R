#' Read fertility rates from a file
#'
#' Reads a file as its publisher or a colleague left it, and says in one message what it understood.
#' [file_layout()] shows each guess. Where a guess is wrong, state that part of the layout yourself.
#' `vignette("reading-files")` works through both.
#'
#' @section Files:
#' The reader opens text whose cells are separated by commas, semicolons, tabs or bars, or aligned
#' with spaces; xls, xlsx and ods workbooks; PC-Axis, JSON-stat, rds, Stata and SPSS files; and any
#' of these packed with zip, gzip, bzip2 or xz. It tells the format by the content, not by the
#' extension. A file may hold 4 GB once unpacked (`options(fertilis.max_bytes)`), 20,000 columns,
#' and no more than 300 times its packed size.
#'
#' @section What is guessed:
#' Titles, notes and flags are passed over. Ages, years, sexes and birth orders may run down the
#' rows or across the header, stand in headings, or be part of a longer label. A period becomes its
#' first year; if rows would then merge, a key `period` keeps them apart. Columns that tell
#' populations apart become keys, named in lower case.
#'
#' Tables that stand one under another are read together if they go on with other years, sexes or
#' ages. A later table takes its unit and sex from the title before it, unless its own title has new
#' words. A table of another measure is left out, and the message says where it is.
#'
#' If the file has age groups that overlap, such as single years and five-year groups, the narrowest
#' set that covers all the ages is kept. Totals and unknown ages are left out. If a file can be read
#' in several ways, the reader chooses the one that agrees with the file's own totals or TFR. You
#' get a warning if the values still do not add up to such a total.
#'
#' A cell that is mistyped or impossible becomes `NA`. So does the value of a row that some
#' schedules have and others lack. One warning lists such cells by row and column, and the full list
#' is in the warning's field `cells`. A file in which most cells are bad is an error. A schedule
#' with no value at all is left out.
#'
#' @section Stating the layout:
#' `range` and `header` say where the table is. `columns` gives roles to columns, which it names by
#' letter (`A`), by a run of letters (`"C:K"`) or by heading. The columns that it leaves out are
#' guessed.
#'
#' | Role | The column holds |
#' |---|---|
#' | `"age"`, `"year"`, `"sex"`, `"order"` | labels of that kind |
#' | `"width"`, `"age_end"` | the width, or the last age, of each age group |
#' | `"measure"`, `"unit"` | what the value in each row measures, or its unit |
#' | `"key"`, `"key region"` | labels that tell populations apart; the second form names the key |
#' | `"value"`, or a measure such as `"asfr"`, `"births"`, `"exposure"` or `"qx"` | values |
#' | `"female 2020"`, `"15-19"`, `"qx male"`, `"order 1"`, `"asfr urban"` | values of that sex,
#' year, age and so on |
#' | `"total"`, `"tfr"` | the total of all ages, or the TFR, to check against |
#' | `"skip"` | nothing that is needed |
#'
#' Once you name a column of a measure, the other columns of that measure are left out.
#'
#' `labels` translates the file's own words or codes, wherever they stand in the file, into words
#' that the reader knows: `c(f12 = "10-14", "1" = "female", "2" = "male", Altri = "skip")`. A label
#' may also mean `"total"`, `"unknown"`, a year or a measure.
#'
#' @section Fertility:
#' If the file states its unit, that unit is used. Otherwise it is guessed as in [as_asfr()]. Rates
#' by the age reached during the year are converted to completed age, with a message. A group below
#' 15 or from 50 that has no rate is left out. Birth orders come back as integers. The last one
#' includes all higher orders, and the total of all orders is left out. Rates conditional on parity
#' come back as `mx`. Counts and percentages never come back as rates.
#'
#' @param file A string: the path of the file.
#' @param ... Must be empty.
#' @param sheet Strings or numbers: the sheets to read. Several sheets of one shape are read
#'   together. Their names give the `year` or the `sex`, or else a key `sheet`. If all the sheets
#'   are named for years or sexes, they are all read by default.
#' @param age,asfr A string or a number: the name or position of the column that holds the ages, or
#'   the values.
#' @param year A string: the column of years. Or a number: the one year to read, or the year of a
#'   file that has none.
#' @param order A string: the column of birth orders, or `"total"` to read the total of all orders.
#' @param by A character vector: the keys to keep, besides `year`, `sex` and `order`. Counts are
#'   summed over any other key, such as the month, or taken from its value "Total" if it has one.
#' @param per A number: the rates are per this many people, whatever the file says.
#' @param measure A string: what the values are, where the file does not say or is misunderstood.
#'   It is `"asfr"`, `"mx"` (rates conditional on parity) or `"births"`.
#' @param exposure The population at risk, for a file of counts: a path for [read_population()], or
#'   a table for [as_population()]. It is matched on the keys that both have, whatever their case.
#'   Its age groups may be finer than those of the counts. If it has only women aged 15 to 49,
#'   earlier and later births are counted in the first and last of their groups, with a message.
#' @param width A number: the width of age group to prefer, where the file has several.
#' @param rows Whole numbers: the only rows of the file to look at, header included.
#' @param member A string: the file to read, where a zip archive holds several.
#' @param sep,decimal,encoding A string: the separator (`" "` for aligned columns), the decimal
#'   mark, and the encoding as [iconv()] names it.
#' @param na,zero Character vectors: further cells that stand for a missing value, and for zero. A
#'   dash is zero where a note or the totals of the file show that, and otherwise it is missing.
#' @param layout A layout from [file_layout()], for this file or an earlier one of the same shape.
#'   The other arguments override it.
#' @param range A string: the cells of the table with its header, such as `"A5:K40"`. `"A5:K"` runs
#'   to the last row. In a text file, the rows are its lines. Several ranges are read together, and
#'   get a key `range` if nothing else tells them apart.
#' @param header A whole number: how many rows the header has, which may be 0.
#' @param columns A named character vector: the roles of some or all columns, such as
#'   `c(A = "sex", C = "year", D = "skip")`. See the table below.
#' @param labels A named character vector: what labels of the file mean, such as
#'   `c(f12 = "10-14")`.
#' @param age_reached `TRUE` if the ages are those reached during the year, and `FALSE` if they are
#'   completed years, whatever the file says.
#' @return A data frame as from [as_asfr()]: the keys, with `year` and `order` if the file has them,
#'   then `age`, `width` and `asfr` (or `mx`), per woman.
#' @seealso [file_layout()], [read_population()], [read_mortality()], [read_migration()]
#' @concept import
#' @concept Excel
#' @concept CSV
#' @concept Eurostat
#' @concept Human Fertility Database
#' @concept HFD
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
                      na = NULL, zero = NULL, layout = NULL, range = NULL,
                      header = NULL, columns = NULL, labels = NULL, age_reached = NULL) {
  check_no_dots(...)
  read_file(file, "asfr", reader_arguments(environment()))
}
