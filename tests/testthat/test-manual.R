skip_without_help <- function() {
  index <- system.file("Meta", "hsearch.rds", package = "fertilis")
  skip_if(!nzchar(index) || nrow(readRDS(index)[[1]]) == 0L, "installed without its help")
}

test_that("help.search() finds the words that people use", {
  skip_without_help()
  pages <- c(
    "childless" = "nrlt", "childless" = "fertility_table", "pyramid" = "plot.fertilis_table",
    "gross reproduction" = "birth_summary", "net reproduction" = "stable_summary",
    "TFR" = "schedule_summary", "life expectancy" = "life_table", "DHS" = "survey_asfr",
    "small area" = "smooth_asfr", "Lee-Carter" = "forecast_mortality", "momentum" = "momentum",
    "Leslie" = "stable_summary", "Bongaarts" = "tempo_adjust", "Excel" = "read_asfr",
    "dependency ratio" = "population_summary", "replacement" = "target_nrr"
  )
  library <- dirname(system.file(package = "fertilis"))
  for (i in seq_along(pages)) {
    word <- names(pages)[[i]]
    found <- utils::help.search(word, package = "fertilis", lib.loc = library, agrep = FALSE)
    expect_true(pages[[i]] %in% found$matches$Name, info = word)
  }
})

test_that("vignette() finds every vignette that is installed", {
  pages <- list.files(system.file("doc", package = "fertilis"), "[.]Rmd$")
  skip_if(length(pages) == 0L, "installed without its vignettes")
  library <- dirname(system.file(package = "fertilis"))
  found <- utils::vignette(package = "fertilis", lib.loc = library)$results[, "Item"]
  expect_setequal(found, sub("[.]Rmd$", "", pages))
  expect_identical(utils::vignette("fertilis", "fertilis", library)$PDF, "fertilis.html")
})

test_that("the package's help page lists every export", {
  skip_without_help()
  page <- paste(as.character(tools::Rd_db("fertilis")[["fertilis-package.Rd"]]), collapse = "")
  exports <- getNamespaceExports("fertilis")
  listed <- vapply(paste0("{", exports, "()}"), grepl, NA, page, fixed = TRUE)
  expect_identical(exports[!listed], character())
})
