world <- fertilis_data("world_2001")

# Each takes rates keyed by `country`, and between them they use every kind of threaded loop.
keyed_jobs <- list(
  function(rates) fertilis::nrlt_summary(rates),
  function(rates) suppressWarnings(fertilis::fit_schedule(rates, "coale_trussell")),
  function(rates) {
    history <- merge(rates[c("country", "age", "asfr")], data.frame(year = 1991:2000))
    history$asfr <- history$asfr * (1 + 0.03 * sin(history$year + history$age))
    history <- history[order(match(history$country, rates$country)), ]
    age <- seq(0, 85, 5)
    fertilis::project_population(
      expand.grid(
        age = age, sex = "female", country = unique(rates$country), population = 100,
        stringsAsFactors = FALSE
      ),
      fertilis::forecast_asfr(history, to = 2020, draws = 5, seed = 1),
      data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age)),
      from = 2005, to = 2020, output = "summary"
    )
  }
)
keyed_jobs <- lapply(keyed_jobs, `environment<-`, baseenv())
halves <- split(world, rep(1:2, each = 7 * 44))

expect_same_table <- function(parts, whole) {
  expect_identical(as.list(do.call(rbind, unname(parts))), as.list(whole))
}

test_that("one thread and two give identical results", {
  for (job in keyed_jobs) {
    one <- withr::with_options(list(fertilis.threads = 1), job(world))
    expect_identical(withr::with_options(list(fertilis.threads = 2), job(world)), one)
  }
})

test_that("a run split by key across two workers equals a single call", {
  skip_on_cran()
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  for (job in keyed_jobs) {
    expect_same_table(parallel::parLapply(cluster, halves, job), job(world))
  }
})

test_that("forked workers do not hang once the parent has used threads", {
  skip_on_cran()
  skip_on_os("windows")
  whole <- keyed_jobs[[2]](world)
  expect_same_table(parallel::mclapply(halves, keyed_jobs[[2]], mc.cores = 2), whole)
})

test_that("a wrong number of threads is an error", {
  withr::local_options(fertilis.threads = 0)
  expect_fertilis_error(nrlt(world), "argument", "fertilis.threads")
})

test_that("progress shows in an interactive session only", {
  shown <- function(...) paste(utils::capture.output(show_progress(...), type = "message"))
  expect_length(shown(1, 4), 0L)
  rlang::local_interactive()
  expect_match(shown(500, 2000), "25% of 2,000")
  expect_false(grepl("%", shown(4, 4)))
})

test_that("a worker that is the first to load the package does not hang", {
  skip_on_cran()
  skip_on_os("windows")
  shown <- run_in_new_r({
    data.table::setDTthreads(2)
    data.table::setorderv(data.table::data.table(a = sample(1e6)), "a")
    fit <- function(i) {
      nrow(fertilis::compare_models(fertilis::fertilis_data("world_2001"), "gamma"))
    }
    writeLines(format(unlist(parallel::mclapply(1:2, fit, mc.cores = 2))))
  })
  expect_equal(shown, c("88", "88"))
})
