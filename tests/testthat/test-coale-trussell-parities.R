peru <- data.frame(age = c(15, 20, 25), parity = 2.735 * c(0.1424 * 0.4514, 0.4514, 1))

test_that("Peru 1960 gives the paper's total fertility", {
  found <- coale_trussell_parities(peru, m = c(0, 0.2, 0.4))
  expect_named(found, c("a0", "k", "m", "tfr", "mean_age", "converged"))
  expect_within(found$tfr, c(6.72, 6.30, 5.94), 0.03)
  expect_within(found$a0, c(13.65, 13.46, 13.27), 0.01)
  expect_within(found$k, c(0.478, 0.524, 0.572), 0.0005)
  summary <- schedule_summary(model_schedule(found))
  expect_within(summary[c("par1", "par2")], rep(c(0.1424, 0.4514), each = 3), 1e-7)
  expect_within(coale_trussell_parities(peru, mean_age = 29.43)$m, 0.2, 0.002)
  named <- stats::setNames(peru$parity, c("15-19", "20-24", "25-29"))
  expect_equal(coale_trussell_parities(named, m = c(0, 0.2, 0.4)), found)
})

test_that("registered rates give the mean age and the completeness of registration", {
  rates <- 6 * reference_coale_trussell(16, 0.5, 0.3)
  census <- data.frame(age = 12:49, parity = cumsum(rates) - rates / 2, asfr = 0.8 * rates)
  census$parity[census$age >= 30] <- NA
  found <- coale_trussell_parities(census)
  expect_within(found[c("a0", "k", "m", "tfr", "completeness")], c(16, 0.5, 0.3, 6, 0.8), 1e-4)
  expect_named(model_schedule(found), c("age", "width", "asfr"))
  census$asfr[[30]] <- NA
  expect_one_warning(coale_trussell_parities(census, m = 0.3), "completeness is NA")
  expect_one_warning(coale_trussell_parities(census), "missing values")
})

test_that("each population is solved for each m, and faults do not stop the others", {
  many <- rbind(
    cbind(place = "good", peru),
    data.frame(place = "falling", age = peru$age, parity = c(0.2, 1.5, 1.2)),
    data.frame(place = "odd", age = peru$age, parity = c(1, 1.01, 5))
  )
  found <- expect_one_warning(
    coale_trussell_parities(many, m = c(0, 0.2)), "do not rise.*falling.*cannot match.*odd"
  )
  expect_equal(found$place, rep(c("good", "falling", "odd"), each = 2))
  expect_equal(found$converged, rep(c(TRUE, FALSE, FALSE), each = 2))
  expect_within(found$tfr[1:2], c(6.72, 6.30), 0.03)
})

test_that("wrong input is explained", {
  expect_fertilis_error(coale_trussell_parities(peru), "argument", "one of `m` and `mean_age`")
  expect_fertilis_error(coale_trussell_parities(peru, 0, 29), "argument", "one of")
  expect_fertilis_error(coale_trussell_parities(peru[1:2, ], 0), "ages", "25-29")
  expect_fertilis_error(coale_trussell_parities(transform(peru, parity = -parity), 0), "value")
  expect_fertilis_error(coale_trussell_parities(as_asfr(india_five_year), 0), "columns", "parity")
})

test_that("a bare vector of parities starts at 15-19", {
  parity <- c(0.1758, 1.2346, 2.735)
  expected <- coale_trussell_parities(data.frame(age = c(15, 20, 25), parity), m = 0.2)
  expect_equal(coale_trussell_parities(parity, m = 0.2), expected)
  expect_equal(coale_trussell_parities(c(parity, 4:7), m = 0.2), expected)
})
