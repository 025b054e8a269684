#' How the reader understands a file
#'
#' Shows the layout by which [read_asfr()] and the other readers would read a file: where the table
#' stands, what each column holds and what its labels mean. Whatever you state is obeyed, and the
#' rest is guessed. Print the layout to check it against the file, and give it to a reader as
#' `layout` to read this file or the next one of the same shape.
#'
#' @section Using a layout again:
#' A layout is a plain list, so [saveRDS()] and [dput()] keep it, and you may edit its parts. In a
#' new file each column is found by its heading. The years in the header and the title, new labels,
#' and the end of the table are read afresh, unless you stated them. A column whose heading has
#' changed keeps the role of its position, with a warning.
#'
#' If a reader fails, the field `layout` of its error holds as much of the layout as it had worked
#' out. The message ends with a call that you can paste and correct.
#'
#' @inheritSection read_asfr Stating the layout
#' @inheritParams read_asfr
#' @param what A string: `"asfr"`, `"population"`, `"mortality"` or `"migration"`.
#' @param ... Any arguments of the reader for `what`, such as `sheet`, `range`, `header`, `columns`,
#'   `labels`, `per` or an earlier `layout`.
#' @return A list of class `fertilis_layout`. Its parts have the names of the readers' arguments:
#'   `sheet`, `range`, `header`, `decimal` and so on. It also has
#'   * `columns`, a data frame with each column's letter, `heading` and `role`, and for a column of
#'     values the `age`, `year`, `sex`, `order` and unit that its heading gives;
#'   * `meanings`, a data frame of what each label in the rows means;
#'   * `title`, what the title says; `keys`, the keys of the rows; and `rules`, the names of the
#'     rules that made the guesses.
#' @concept import
#' @concept column specification
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Idadi ya watu", "Umri,Me,Ke", "0-14,93,88", "15-64,335,320", "65+,98,111"), file)
#' file_layout(file, "population")
#'
#' layout <- file_layout(file, "population", columns = c(B = "male", C = "female"), scale = 1000)
#' read_population(file, layout = layout)
#' @export
file_layout <- function(file, what, ...) {
  check_given(file, what)
  check_choice(what, names(main_measures))
  arguments <- list(...)
  known <- rlang::names2(arguments) %in% names(formals(paste0("read_", what)))[-(1:2)]
  do.call(check_no_dots, arguments[!known])
  stated <- stated_layout(file, what, arguments)
  with_source(file, stated[names(stated) %in% source_arguments], function(source) {
    sheets <- choose_sheets(source, stated)
    tables <- guess_tables(source, sheets[[1]], sheets, stated)
    published_layout(joint_layout(tables, source$sheets[sheets]), stated)
  })
}

# The arguments in the frame of a reader.
reader_arguments <- function(frame) {
  mget(setdiff(ls(frame), "file"), frame)
}
