# The peers, and plain R versions for work that has none. Peers come from CRAN and are not
# dependencies of the package.

peer_packages <- c("MortCast", "fertilmodel", "popbio", "DHS.rates", "bayesTFR")

has_peer <- function(name) {
  requireNamespace(name, quietly = TRUE)
}

# Applies `each` to the rates of every `id`, and binds the results as a user would want them.
loop_over <- function(table, column, each) {
  as.data.frame(do.call(rbind, lapply(split(table[[column]], table$id), each)))
}

plain_nrlt_summary <- function(five_year) {
  age <- 15:49 + 0.5
  f <- stats::approx(c(15, seq(17.5, 47.5, 5), 50), c(0, five_year, 0), age)$y
  childless <- cumprod(c(1, 1 - f))
  years_mother <- 35 - sum(childless[-1] + childless[-36]) / 2
  last_births <- f * childless[36] / childless[-1]
  births <- ages <- numeric(5)
  women <- childless[-36]
  for (order in 1:5) {
    born <- women * f
    births[order] <- sum(born)
    ages[order] <- sum(age * born) / births[order]
    women <- c(0, (childless[-1] * cumsum(born / childless[-1]))[-35])
  }
  ppr <- births[-1] / births[-5]
  c(
    tfr = sum(f), icb = sum(f) / years_mother, upwnr = childless[36],
    mean_age = sum(age * f) / sum(f), years_mother = years_mother, afb = ages[1],
    alb = sum(age * last_births) / sum(last_births), mean_cbi = sum(ppr * diff(ages)) / sum(ppr)
  )
}

hyman_graduation <- function(five_year) {
  diff(stats::splinefun(seq(15, 50, 5), c(0, cumsum(5 * five_year)), method = "hyman")(15:50))
}

# One run of Nelder-Mead from one start, on a model that integrates G at ten points a year.
plain_coale_trussell_fit <- function(rates, standard) {
  points <- rep(12:49, each = 10) + (1:10 - 0.5) / 10
  shape <- 0.174 / 0.2881
  above <- function(x) stats::pgamma(exp(-0.2881 * (x - 6.06)), shape, lower.tail = FALSE)
  squared_error <- function(p) {
    married <- pmax(above((points - p[1]) / exp(p[2])) - above(0), 0)
    curve <- colMeans(matrix(married, 10)) * standard$n * exp(p[3] * standard$v)
    sum((rates - curve * sum(rates * curve) / max(sum(curve^2), 1e-300))^2)
  }
  stats::optim(c(14, 0, 1), squared_error)$par
}

# bayesPop needs much that is slow to install, and its routine CCM needs none of it: compile that
# alone, in a temporary folder. NULL if its source cannot be had.
load_ccm <- function() {
  folder <- tempfile()
  dir.create(folder)
  try(silent = TRUE, {
    utils::untar(utils::download.packages("bayesPop", folder, quiet = TRUE)[, 2L], exdir = folder)
    library <- file.path(folder, paste0("ccm", .Platform$dynlib.ext))
    source <- file.path(folder, "bayesPop", "src", "projection_functions.c")
    system2(file.path(R.home("bin"), "R"), c("CMD", "SHLIB", "-o", library, source), stdout = FALSE)
    return(getNativeSymbolInfo("CCM", dyn.load(library)))
  })
  NULL
}

# A function from a path of the TFR to total populations, with every other input made beforehand.
ccm_projector <- function(routine, world) {
  years <- 100L
  table <- life_table(world$mortality, radix = 1)
  of_sex <- function(x, column) split(x[[column]], x$sex)
  each_year <- function(columns) lapply(columns, rep, years)
  survival <- each_year(lapply(of_sex(table, "Lx"), function(lived) {
    c(lived[1], lived[2:100] / lived[1:99], lived[101] / (lived[100] + lived[101]))
  }))
  lived <- each_year(of_sex(table, "Lx"))
  alive <- each_year(of_sex(table, "lx"))
  none <- numeric(101L * years)
  start <- lapply(of_sex(world$population, "population"), c, none)
  pattern <- world$fertility$asfr / sum(world$fertility$asfr)
  spare <- numeric(102L)
  births <- numeric(35L * years)
  function(tfr) {
    .C(
      routine, 0L, 0L, years, none, none, 101L, years, 9L, spare, spare, integer(years),
      spare, spare, spare, survival$male, survival$female, as.vector(pattern %o% tfr),
      rep(1.05, years), lived$male, lived$female, alive$male, alive$female, 101L, 35L, 16L,
      start$male, start$female,
      total = numeric(years + 1L), births, births, none, none, none, none
    )$total
  }
}
