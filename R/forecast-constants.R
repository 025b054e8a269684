# Written by inst/scripts/learn-world.R from the UN's World Population Prospects 2019.
# Do not edit by hand. R/forecast-world.R says what each constant is.
world_experience <- list(
  fertility = list(
    tfr = c(
      1, 1.3, 1.6, 1.9, 2.2, 2.6, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 8
    ),
    log_tfr_change = c(
      0.0003782, 0.0003782, -0.00399, -0.007523, -0.01056, -0.01402, -0.01751, -0.02046,
      -0.02058, -0.0194, -0.01752, -0.01473, -0.01145, -0.00859, -0.006406, -0.004903
    ),
    mean_age_change = c(
      0.1139, 0.1139, 0.08862, 0.0541, 0.02124, -0.005713, -0.01666, -0.02752, -0.0281,
      -0.02542, -0.02265, -0.01856, -0.01266, -0.006675, -0.002983, -0.001254
    ),
    tfr_shared = 0.1517,
    mean_age_shared = 0.04276
  )
)
