# Works out what smooth_asfr() expects of a schedule before it has seen any births, and writes it as
# C++. From the package's root:
#   Rscript inst/scripts/calibrate-areas.R DATA_FOLDER
# It needs hfd_asfr.csv.gz and wpp2024_asfr.csv.gz. inst/validation/README.md says where to get the
# data, and in what columns.

source("inst/scripts/graduation-method.R")
folder <- commandArgs(trailingOnly = TRUE)[[1]]
first_year <- 1980
shape_count <- 6L
fertile <- prior_ages %in% 15:49

hfd_file <- file.path(folder, "hfd_asfr.csv.gz")
hfd <- utils::read.csv(hfd_file)
hfd <- hfd[hfd$year >= first_year, ]
hfd <- tapply(hfd$asfr, list(factor(hfd$age, prior_ages), paste(hfd$code, hfd$year)), sum)
hfd["55", ] <- NA # An open age.
hfd_logs <- apply(hfd, 2L, log_shares, penalty = 1)[fertile, ]

wpp <- utils::read.csv(file.path(folder, "wpp2024_asfr.csv.gz"))
wpp <- fertilis::graduate_asfr(wpp[wpp$year >= first_year & wpp$year < 2020, ])
wpp <- tapply(wpp$asfr, list(factor(wpp$age, prior_ages), paste(wpp$country_code, wpp$year)), sum)
# Graduation leaves steps where the last group is all but empty; they are no shape to learn.
wpp_logs <- smooth_log_shares(wpp, penalty = 30, ironing = 300)[fertile, ]

# The two sources count alike: one has true single years, the other the whole world.
sizes <- c(ncol(hfd_logs), ncol(wpp_logs))
logs <- cbind(hfd_logs, wpp_logs)
weights <- rep(0.5 / sizes, sizes)
shares <- proportions(exp(drop(logs %*% weights)))
# Rates may be all but zero at the ends, yet never very high. Without a cushion the low ones would
# make a normal distribution expect both.
moments <- stats::cov.wt(t(log(exp(logs) + 3e-4)), weights)

# The leading components, as they matter at fertile ages, of what is left after a change in level.
importance <- shares^0.25
level <- importance / sqrt(sum(importance^2))
off_level <- diag(length(level)) - tcrossprod(level)
parts <- eigen(off_level %*% (moments$cov * tcrossprod(importance)) %*% off_level, symmetric = TRUE)
leading <- parts$vectors[, seq_len(shape_count)]
shapes <- leading %*% diag(sqrt(parts$values[seq_len(shape_count)]) * sign(leading[1L, ]))
# The HFD's rates have five decimals, so their roughness gets a cushion of about that size.
rough_logs <- log(exp(hfd_logs) + 2e-5)
departures <- importance * (rough_logs - rowMeans(rough_logs))
unexplained <- (off_level - tcrossprod(leading)) %*% departures
roughness <- sqrt(rowMeans(unexplained^2)) / importance

# Below 15 and above 49 the rates fall as the HFD's do, and differ as they do at the nearest age.
nearest <- pmin(pmax(prior_ages, 15L), 49L) - 14L
hfd_mean <- log_shares(rowMeans(hfd), penalty = 1)
typical <- log(shares)[nearest] + hfd_mean - hfd_mean[fertile][nearest]

thousandths <- function(values, indent, end) {
  text <- paste0("{", paste(as.integer(round(1000 * values)), collapse = ", "), "}", end)
  strwrap(text, width = 100L, indent = indent, exdent = indent + 1L)
}

writeLines(con = "src/core/estimation/area_prior.cpp", c(
  "// Written by inst/scripts/calibrate-areas.R, from the Human Fertility Database (Max Planck",
  "// Institute for Demographic Research and Vienna Institute of Demography, CC BY 4.0) and World",
  "// Population Prospects 2024 (United Nations, CC BY 3.0 IGO).",
  "#include \"core/estimation/area_prior.h\"",
  "",
  "namespace fertilis {",
  "",
  "// clang-format off",
  "const AgeProfile kWorldLogShares =",
  thousandths(typical, 2L, ";"),
  "",
  "const std::array<AgeProfile, kShapeCount> kWorldShapes = {{",
  unlist(lapply(asplit((shapes / importance)[nearest, ], 2L), thousandths, 2L, ",")),
  "}};",
  "",
  "const AgeProfile kWorldRoughness =",
  thousandths(roughness[nearest], 2L, ";"),
  "// clang-format on",
  "",
  "}  // namespace fertilis"
))
