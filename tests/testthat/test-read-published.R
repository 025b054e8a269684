# Publishers' own files, with answers that were computed without this package.

# The values of `measure` for every schedule in `x`.
published_measure <- function(x, measure) {
  group <- do.call(
    paste, x[setdiff(names(x), c(measure_columns, "marital_status", "civilst\u00e5nd"))]
  )
  total <- function(values, ages = 0:150) tapply(ifelse(x$age %in% ages, values, 0), group, sum)
  switch(measure,
    tfr_15_49 = total(x$asfr * x$width, 15:49),
    patfr_order1 = 1 - exp(total(log1p(-x$mx / (1 + x$mx / 2)), 12:44)),
    e0_from_Lx = total(x$Lx) / 1e5,
    l50_over_l15_constant_hazard = exp(-total(x$mx, 15:49)),
    l50_over_l0_from_qx = exp(total(log1p(-x$qx), 0:49)),
    total(if (is.null(x$asfr)) x$population else x$asfr * x$width)
  )
}

read_published <- function(answer) {
  reader <- switch(answer$kind, asfr = read_asfr, population = read_population, read_mortality)
  asks <- function(pattern, value) if (grepl(pattern, answer$select)) value
  arguments <- list(
    sheet = asks("^sheet=(ESTIMATES|2017)", sub("sheet=([^;]*).*", "\\1", answer$select)),
    order = asks("column=ASFR$", "total"),
    width = asks("ages=Y15-19", 5),
    exposure = asks("exposure=", shared_path("files", sub(".*=", "", answer$select)))
  )
  withCallingHandlers(
    suppressMessages(do.call(reader, c(
      shared_path("files", answer$file), Filter(Negate(is.null), arguments)
    ))),
    fertilis_warning_namesakes = function(condition) invokeRestart("muffleWarning")
  )
}

test_that("each published file gives its answer, or says why it holds no rates", {
  answers <- utils::read.csv(shared_path("files", "expected.csv"), encoding = "UTF-8")
  answers <- answers[answers$duty != "answers_only", ]
  for (answer in split(answers, seq_len(nrow(answers)))) {
    if (answer$measure %in% c("total_births", "mean_age_childbearing_midpoints")) {
      expect_error(read_published(answer), "counts of births|percentages", class = "fertilis_error")
      next
    }
    x <- read_published(answer)
    if (grepl("sex=sum", answer$select)) {
      x$sex <- NULL
    }
    # The answer for the NCHS takes 45-54 as five years wide, as a footnote there asks.
    x$width[x$age == 45 & grepl("nchs", answer$file)] <- 5
    error <- min(abs(published_measure(x, answer$measure) / answer$value - 1), na.rm = TRUE)
    expect_lt(error, 1e-5, label = paste(answer$file, answer$select))
  }
})

test_that("what is read feeds the next function as it is", {
  read <- function(reader, ...) read_quietly(reader, shared_path(...))
  expect_identical(nrow(nrlt_summary(read(read_asfr, "files", "hfd", "NORasfrRR.txt"))), 56L)
  table <- life_table(read(read_mortality, "files", "hmd", "fltper_5x1.txt"))
  expect_within(table$ex[table$year == 2010 & table$age == 0], 81.22, 0.01)
  parities <- suppressMessages(
    fertility_table_summary(read(read_asfr, "files", "hfd", "DEUTEmi.txt"))
  )
  expect_within(sum(parities$patfr[parities$year == 1986]), 1.7535, 0.003)
  expect_equal(read(read_asfr, "data", "hfd_asfr.csv.gz"), as_asfr(shared_data("hfd_asfr.csv.gz")))
})
