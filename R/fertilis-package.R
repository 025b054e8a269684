#' fertilis: fertility analysis and population projection
#'
#' @useDynLib fertilis, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
#' @keywords internal
"_PACKAGE"
