# Reference data that the project may not hold lives in the folder that FERTILIS_SHARED names.
shared_path <- function(...) {
  folder <- Sys.getenv("FERTILIS_SHARED")
  testthat::skip_if(!nzchar(folder), "FERTILIS_SHARED is not set")
  file.path(folder, ...)
}

shared_data <- function(name) {
  utils::read.csv(shared_path("data", name), check.names = FALSE)
}

india_five_year <- c(46.1, 214.4, 171.3, 90.6, 44.1, 18.5, 6.8) / 1000

# Humped schedules of every level and timing, keyed by `id`. Set the seed first.
random_schedules <- function(count, age = seq(15, 45, 5)) {
  draw <- function(min, max) rep(stats::runif(count, min, max), each = length(age))
  hump <- exp(-0.5 * ((age - draw(20, 33)) / draw(4, 9))^2)
  noise <- stats::runif(length(hump), 0.8, 1.2)
  id <- rep(seq_len(count), each = length(age))
  data.frame(id, age, asfr = draw(0.03, 0.35) * hump * noise)
}

shuffled <- function(x) {
  x[sample(nrow(x)), ]
}
