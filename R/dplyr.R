# dplyr's verbs keep the class of a data frame, but not once it is grouped. These methods put the
# class back, so that plot() still knows the result.

with_kind_of <- function(result, x) {
  if (is.data.frame(result)) {
    class(result) <- union(grep("^fertilis_", class(x), value = TRUE), class(result))
  }
  result
}

keep_kind_of_data <- function(.data, ...) {
  with_kind_of(NextMethod(), .data)
}

keep_kind_of_x <- function(x, ...) {
  with_kind_of(NextMethod(), x)
}

keep_kind_of_changed <- function(data, ...) {
  with_kind_of(NextMethod(), data)
}

keep_kind_of_template <- function(data, template) {
  with_kind_of(NextMethod(), template)
}

keep_kind_when_named <- function(x, value) {
  with_kind_of(NextMethod(), x)
}

#' @rawNamespace S3method(dplyr::group_by, fertilis_table, keep_kind_of_data)
#' @rawNamespace S3method(dplyr::summarise, fertilis_table, keep_kind_of_data)
#' @rawNamespace S3method(dplyr::rowwise, fertilis_table, keep_kind_of_changed)
#' @rawNamespace S3method(dplyr::ungroup, fertilis_table, keep_kind_of_x)
#' @rawNamespace S3method(dplyr::dplyr_row_slice, fertilis_table, keep_kind_of_changed)
#' @rawNamespace S3method(dplyr::dplyr_col_modify, fertilis_table, keep_kind_of_changed)
#' @rawNamespace S3method(dplyr::dplyr_reconstruct, fertilis_table, keep_kind_of_template)
#' @rawNamespace S3method("[", fertilis_table, keep_kind_of_x)
#' @rawNamespace S3method("names<-", fertilis_table, keep_kind_when_named)
NULL
