# The stored form of a principal components model, and the one door through which it is read.

# Users keep models in files. A change to the tables or to their meaning needs a new number, a step
# here that reads the old one, and a new fixture beside tests/testthat/fixtures/pca-format-1.rds.
pca_format <- 1L
pca_transforms <- c("none", "log")

# What C++ needs of a model. NULL is the published one.
basis_input <- function(basis, arg = "basis") {
  if (is.null(basis)) {
    return(published_basis())
  }
  check_pca_format(basis, arg)
  ages <- stored_numbers(basis, "ages", c("age", "width", "mean", "sd"), arg)
  loadings <- stored_numbers(basis, "loadings", c("component", "age", "loading"), arg)
  ages <- ages[order(ages$age), ]
  loadings <- loadings[order(loadings$component, loadings$age), ]
  components <- length(unique(loadings$component))
  if (!identical(loadings$age, rep(ages$age, components))) {
    abort_damaged_basis("its {.field loadings} do not give each component at each age", arg)
  }
  if (!are_age_groups(ages) || any(ages$sd <= 0)) {
    abort_damaged_basis("its {.field ages} are not groups that meet, each with a positive SD", arg)
  }
  log <- basis[["model"]]$transform == "log"
  c(as.list(ages), list(loadings = loadings$loading, log = log, components = components))
}

are_age_groups <- function(ages) {
  bounds <- c(ages$age[[1]], ages$age + ages$width)
  all(bounds %in% 0:(2 * oldest_age), ages$width > 0, ages$age == bounds[-length(bounds)])
}

published_basis <- function() {
  printed <- read_bundled("pca_5")
  list(
    age = as.double(printed$age),
    width = rep(5, nrow(printed)),
    mean = printed$mean / 1000,
    sd = printed$sd / 1000,
    loadings = c(printed$loading_1, printed$loading_2, printed$loading_3),
    log = FALSE,
    components = 3L
  )
}

check_pca_format <- function(basis, arg) {
  about <- if (is.list(basis)) basis[["model"]]
  if (!is.data.frame(about) || !rlang::is_scalar_integerish(about[["format"]], finite = TRUE)) {
    fertilis_abort("basis", c(
      "{.arg {arg}} must be a result of {.fn asfr_pca}, not {describe_value(basis)}.",
      i = "That is a list of data frames, whose {.field model} has a {.field format}."
    ))
  }
  if (about$format != pca_format) {
    fertilis_abort("basis_format", c(
      "{.arg {arg}} is stored in format {about$format}, and this version of fertilis reads format
       {pca_format}.",
      i = "Update fertilis, or build the model again with {.fn asfr_pca}."
    ))
  }
  if (!isTRUE(about[["transform"]] %in% pca_transforms)) {
    abort_damaged_basis("its {.field transform} is not one of {.val {pca_transforms}}", arg)
  }
}

stored_numbers <- function(basis, name, columns, arg) {
  table <- basis[[name]]
  sound <- function(column) is.numeric(table[[column]]) && all(is.finite(table[[column]]))
  if (!is.data.frame(table) || nrow(table) == 0L || !all(vapply(columns, sound, logical(1)))) {
    abort_damaged_basis(paste0("its {.field ", name, "} need numbers in ", toString(columns)), arg)
  }
  vctrs::new_data_frame(lapply(unclass(table)[columns], as.double))
}

abort_damaged_basis <- function(fault, arg) {
  fertilis_abort("basis", c(
    paste0("{.arg {arg}} is not a whole model: ", fault, "."),
    i = "Build it again with {.fn asfr_pca}."
  ))
}
