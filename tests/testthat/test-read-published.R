# Publishers' own files, with answers that were computed without this package.

# An answer describes its schedule in the file's words. These turn them into the reader's keys.
selection_rules <- c(
  "(sheet|ages|exposure)=(?!2017)[^;]*|column=ASFR$|[^;]*=sum of[^;]*" = "",
  "(Year1?|TimeLabel|TIME(_PERIOD)?|Time|Period|sheet)=([0-9]{4})(-[0-9]{4})?(?![-+])" = "year=\\3",
  "Year=([0-9]{4})([-+])" = "year=\\1;period=\\1\\2",
  "date=31.12." = "year=",
  "column=(ASFR1|m1x)" = "order=1",
  "column=Females_" = "sex=female;year=",
  "(?i)(column|sex)=(females?|women|weiblich|mulheres)" = "sex=female",
  "(?i)(column|sex)=((pop)?total|population|both sexes|t\\b)" = "sex=total",
  "Country or Area|Country/Area Name" = "country",
  "country=Norway" = "section=Norway - Norv\u00e8ge",
  "(SurveyId=MW(2015)DHS)" = "\\1;year=\\2",
  "block=" = "section=",
  "race=" = "series=",
  "SE110" = "SE110 Stockholms l\u00e4n"
)

# What a file says of all its rows, in its title or its name.
labels_of_file <- c(
  "fltper|FEMALE|demo_pjan.xlsx|exposRR" = "sex=female",
  "bltper|BOTH_SEXES|AgeSex-2020" = "sex=total", "bayern" = "year=2017", "ibge" = "year=2022"
)

published_labels <- function(answer, x) {
  text <- answer$select
  for (pattern in names(selection_rules)) {
    text <- gsub(pattern, selection_rules[[pattern]], text, perl = TRUE)
  }
  implied <- labels_of_file[vapply(names(labels_of_file), grepl, NA, answer$file)]
  pairs <- grep("=", c(strsplit(text, ";")[[1]], implied), value = TRUE)
  keys <- chartr(" ", "_", tolower(sub("=.*", "", pairs)))
  # IBGE names its column of places after every kind of place that it holds.
  keys[keys == "place"] <- grep("munic", names(x), value = TRUE)[1L]
  stats::setNames(as.list(sub("^[^=]*=", "", pairs)), keys)
}

meets_answer <- function(x, answer) {
  summed <- if (grepl("=sum of", answer$select)) c("sex", "marital_status", "civilst\u00e5nd")
  x <- labelled_schedule(x, published_labels(answer, x), summed)
  # The answer for the NCHS takes 45-54 as five years wide, as a footnote there asks.
  x$width[x$age == 45 & grepl("nchs", answer$file)] <- 5
  isTRUE(abs(schedule_measure(x, answer$measure) / answer$value - 1) < 1e-5)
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

test_that("each published file gives its answer under its own labels, or holds no rates", {
  answers <- utils::read.csv(shared_path("files", "expected.csv"), encoding = "UTF-8")
  answers <- answers[answers$duty != "answers_only", ]
  for (answer in split(answers, seq_len(nrow(answers)))) {
    if (answer$measure %in% c("total_births", "mean_age_childbearing_midpoints")) {
      expect_error(read_published(answer), "counts of births|percentages", class = "fertilis_error")
      next
    }
    x <- read_published(answer)
    label <- paste(answer$file, answer$select)
    expect_true(meets_answer(x, answer), label = label)
    # The check itself must see a right number under a wrong label.
    if ("year" %in% names(x)) {
      expect_false(meets_answer(replace(x, "year", list(x$year + 1L)), answer), label = label)
    }
    if ("sex" %in% names(x) && !grepl("sex=sum", answer$select)) {
      swapped <- c(female = "male", male = "total", total = "female")[as.character(x$sex)]
      expect_false(meets_answer(replace(x, "sex", list(swapped)), answer), label = label)
    }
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
