# Each case returns what measure_case() takes, or NULL where its peer is not to be had.

case_nrlt <- function() {
  rates <- five_year_rates(1e5)
  ours <- function() nrlt_summary(rates, graduation = "linear")
  stopifnot(all.equal(unlist(ours()[1, -1]), plain_nrlt_summary(rates$asfr[1:7])))
  list(
    work = "nrlt_summary(), linear, 100,000 schedules", ours = ours,
    peer_name = "a plain R loop", peer = function() loop_over(rates, "asfr", plain_nrlt_summary)
  )
}

case_graduation <- function() {
  rates <- five_year_rates(1e5)
  list(
    work = "calibrated graduation, 100,000 schedules", ours = function() graduate_asfr(rates),
    peer_name = "a splinefun(method = \"hyman\") loop",
    peer = function() loop_over(rates, "asfr", hyman_graduation)
  )
}

case_life_tables <- function(count = 14160L) {
  mortality <- un_table("mx", "mortality")
  ages <- length(unique(mortality$age))
  mortality <- mortality[seq_len(count * ages), ]
  rates <- split(mortality$mx, rep(seq_len(count), each = ages))
  sex <- mortality$sex[mortality$age == 0]
  if (has_peer("MortCast")) {
    list(
      work = if (count == 1L) "life_table(), one table" else "life_table(), 14,160 tables",
      ours = function() life_table(mortality),
      peer_name = "MortCast::life.table()", peer = function() Map(MortCast::life.table, rates, sex)
    )
  }
}

case_life_table <- function() {
  case_life_tables(1L)
}

case_coale_trussell <- function() {
  rates <- single_year_rates(1777L)
  sample <- rates[rates$id %% 10L == 0L & rates$age < 50, ]
  standard <- fertilis_data("coale_trussell_n_v")
  fit <- function(asfr) plain_coale_trussell_fit(utils::tail(c(0, 0, 0, asfr), 38L), standard)
  list(
    work = "Coale-Trussell fits, 1,777 schedules",
    ours = function() suppressWarnings(fit_schedule(rates, "coale_trussell")),
    peer_name = "optim() around a plain R model", sampled = 177 / 1777,
    peer = function() loop_over(sample, "asfr", fit)
  )
}

case_hadwiger <- function() {
  rates <- single_year_rates(1777L)
  age <- unique(rates$age) + 0.5
  fit <- function(asfr) fertilmodel::Hadwiger(asfr, age)$param
  if (has_peer("fertilmodel")) {
    list(
      work = "Hadwiger fits, 1,777 schedules", ours = function() fit_schedule(rates, "hadwiger"),
      peer_name = "fertilmodel::Hadwiger()",
      peer = function() suppressWarnings(loop_over(rates, "asfr", fit))
    )
  }
}

project_paths <- function(world, output = "summary") {
  project_population(
    world$population, world$fertility, world$mortality,
    to = 2100, target = target_tfr(world$paths), output = output
  )
}

case_paths <- function() {
  world <- single_year_world(1000L)
  ours <- function() project_paths(world)
  routine <- load_ccm()
  if (!is.null(routine)) {
    project <- ccm_projector(routine, world)
    paths <- split(world$paths$tfr, world$paths$draw)
    stopifnot(all.equal(project(paths[[1]])[2:101], ours()$population[2:101], tolerance = 1e-3))
    list(
      work = "1,000 TFR paths, two sexes, 101 ages, 100 years", ours = ours,
      peer_name = "bayesPop's C routine CCM", peer = function() lapply(paths, project)
    )
  }
}

case_world <- function() {
  world <- un_world()
  at_start <- function(table) split(table[table$year == 2020, ], ~country)
  matrices <- Map(leslie_matrix, at_start(world$fertility), at_start(world$mortality))
  women <- at_start(world$population[world$population$sex == "female", ])
  project <- function(leslie, start) popbio::pop.projection(leslie, start$population, 17L)
  if (has_peer("popbio")) {
    list(
      work = "236 countries to 2100, from mx",
      ours = function() {
        project_population(world$population, world$fertility, world$mortality, to = 2100)
      },
      peer_name = "popbio::pop.projection(), one sex, matrices given",
      peer = function() Map(project, matrices, women)
    )
  }
}

rates_file <- function(rows) {
  rates <- single_year_rates(1777L)
  rates <- recycled(rates, ceiling(rows / length(unique(rates$age))))
  file <- tempfile(fileext = ".csv")
  place <- data.frame(region = paste("Region", rates$id %/% 50L), year = 1970L + rates$id %% 50L)
  data.table::fwrite(cbind(place, rates[-1L]), file)
  file
}

case_reading <- function() {
  file <- rates_file(5e6)
  list(
    work = "read_asfr(), five million rows", ours = function() suppressMessages(read_asfr(file)),
    peer_name = "data.table::fread()", peer = function() data.table::fread(file = file)
  )
}
