test_that("a result beyond the limit is refused, and the option sets the limit", {
  withr::local_options(fertilis.max_gb = 1e-5)
  expect_fertilis_error(
    project_made_up(to = 2100, output = "population"), "memory", "output = \"summary\""
  )
  expect_equal(nrow(project_made_up(to = 2100)), 17L)
  expect_fertilis_error(nrlt(fertilis_data("world_2001")), "memory", "fertilis.max_gb")
  withr::local_options(fertilis.max_gb = Inf)
  expect_silent(check_result_size(1e9, 1000))
  expect_fertilis_error(check_result_size(3e9, 1), "memory", "cannot hold")
  withr::local_options(fertilis.max_gb = "large")
  expect_fertilis_error(check_result_size(1, 1), "argument", "fertilis.max_gb")
})

test_that("the default limit refuses what no machine holds", {
  expect_fertilis_error(check_result_size(2e9, 1e4), "memory", "The limit is")
  draws <- target_tfr(data.frame(draw = 1:1e5, tfr = 2))
  expect_fertilis_error(
    project_made_up(target = draws, to = 7020, output = "population"), "memory", "summary"
  )
})

test_that("the limit is the least of the process's own cgroup and those above it", {
  root <- withr::local_tempdir()
  put <- function(text, ...) {
    dir.create(dirname(file.path(root, ...)), recursive = TRUE, showWarnings = FALSE)
    writeLines(text, file.path(root, ...))
    file.path(root, ...)
  }
  put("max", "jobs", "mine", "memory.max")
  put("3000", "jobs", "memory.max")
  put("1000", "jobs", "other", "memory.max")
  put("2000", "memory", "old", "memory.limit_in_bytes")
  expect_equal(cgroup_bytes(put("0::/jobs/mine", "own"), root), 3000)
  expect_equal(cgroup_bytes(put(c("3:cpu:/jobs/other", "4:memory:/old"), "own"), root), 2000)
  expect_equal(cgroup_bytes(put("0::/", "own"), root), Inf)
})

test_that("under ulimit -v a large result is refused, and a failed allocation is explained", {
  skip_on_cran()
  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  skip_if(nzchar(Sys.getenv("ASAN_OPTIONS")), "The sanitizer needs all the address space")
  shown <- run_in_new_r(before = "ulimit -v 1500000; OPENBLAS_NUM_THREADS=1", {
    age <- seq(0, 100, 5)
    project <- function(draws) {
      fertilis::project_population(
        data.frame(year = 2000, sex = "female", age, population = 1), c(1, 3, 3, 2, 1, 1, 0) / 25,
        data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age)),
        to = 2500, target = fertilis::target_tfr(data.frame(draw = seq_len(draws), tfr = 2))
      )
    }
    why <- function(code) tryCatch(code, fertilis_error_memory = conditionMessage)
    writeLines(substr(why(project(30000)), 1, 23))
    options(fertilis.max_gb = Inf)
    writeLines(substr(why(project(30000)), 1, 19))
    writeLines(format(nrow(project(2000))))
  })
  expect_equal(shown, c("The result is too large", "R ran out of memory", "4242000"))
})
