# Fits the prior of the calibrated graduation and writes it as C++. From the package's root:
#   Rscript inst/scripts/calibrate-graduation.R DATA_FOLDER
# It needs hfd_asfr.csv.gz. inst/validation/README.md says where to get the data, and in what
# columns.

source("inst/scripts/graduation-method.R")

rates <- read_hfd_rates(file.path(commandArgs(trailingOnly = TRUE)[[1]], "hfd_asfr.csv.gz"))
prior <- do.call(fit_prior, training_shares(rates))

thousandths <- function(values, indent) {
  text <- paste0("{", paste(as.integer(round(1000 * values)), collapse = ", "), "},")
  strwrap(text, width = 100L, indent = indent, exdent = indent + 1L)
}

family_lines <- function(family) {
  c(
    paste0("  {", family$roughness, ","),
    thousandths(family$mean, 3L),
    "   {{",
    unlist(lapply(asplit(family$loadings, 2L), thousandths, 4L)),
    "   }}},"
  )
}

writeLines(con = "src/core/fertility/calibrated_prior.cpp", c(
  "// Written by inst/scripts/calibrate-graduation.R. The first five families summarise schedules",
  "// of the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna",
  "// Institute of Demography, CC BY 4.0); the last two, Coale and Trussell's model schedules.",
  "#include \"core/fertility/calibrated_prior.h\"",
  "",
  "namespace fertilis {",
  "",
  "// clang-format off",
  "const AgeProfile kTypicalLogRates =",
  sub("},$", "};", thousandths(prior$typical, 2L)),
  "",
  "const std::array<ScheduleFamily, kFamilyCount> kScheduleFamilies = {{",
  unlist(lapply(prior$families, family_lines)),
  "}};",
  "// clang-format on",
  "",
  "}  // namespace fertilis"
))
