per_woman <- typed_rates / 1000

test_that("aligned text of the Human Fertility Database is read, with its orders", {
  head <- c("Utopia, Period fertility rates by age and birth order", "Last modified: 01/02/2020")
  ages <- c("12-", 13:54, "55+")
  file <- text_file(head, "Year    Age    ASFR    ASFR1   ASFR2p", sprintf(
    "%d    %-4s   0.03000   0.02000  0.01000", rep(2000:2002, each = 44), ages
  ))
  rates <- read_quietly(read_asfr, file)
  expect_schedules(rates, rep(c(0.88, 0.44), 3), c("year", "order"))
  expect_identical(unique(rates$order), 1:2)
  expect_identical(range(rates$age), c(12, 55))
  expect_schedules(read_quietly(read_asfr, file, order = "total"), rep(1.32, 3), "year")

  conditional <- asfr_from("Year Age   m1x  m2px", sprintf("2000 %-4s 0.1   .", ages))
  expect_named(conditional, c("year", "order", "age", "width", "mx"))
  expect_identical(conditional$mx, rep(c(0.1, NA), each = 44))
})

test_that("a cohort is dropped where it follows from the age, and Lexis triangles are refused", {
  rates <- asfr_from("Year ARDY Cohort ASFR", paste(2000, 15:49, 2000 - 15:49, 0.05))
  expect_schedules(rates, 1.75, "year")
  age <- rep(15:49, each = 2)
  expect_fertilis_error(
    asfr_from("Year Age Cohort ASFR", paste(2000, age, 2000 - age - 0:1, 0.05)),
    "duplicate_age", "Lexis"
  )
})

test_that("the UN's bulk files, portal exports and workbooks lose their bookkeeping", {
  bulk <- asfr_from(
    line_of(
      "SortOrder,LocID,Notes,ISO2_code,LocTypeName,Location,VarID,Variant,Time,MidPeriod",
      "AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births"
    ),
    paste0(
      rep(c("7,516,,NA,Country/Area,Namibia", "8,404,3,KE,Country/Area,Kenya"), each = 7),
      ",2,Medium,2020,2020.5,", typed_ages, ",", seq(15, 45, 5), ",5,", typed_rates, ",14.3,2.5"
    )
  )
  expect_schedules(bulk, rep(typed_tfr, 2), c("locid", "iso2_code", "location", "year"))
  expect_identical(bulk$iso2_code[[1]], "NA")

  sheet <- asfr_from(
    "File FERT/01: Age-specific fertility rates by single age (births per 1000 women)", "",
    line_of(
      "Index,Variant,\"Region, subregion, country or area *\",Notes,ISO3 Alpha-code,Type,Year",
      15:49
    ),
    line_of("1,Estimates,WORLD,,,World,1950", rep(100, 35)),
    line_of("2,Estimates,Development groups,a,,Label/Separator,", rep("...", 35)),
    line_of("3,Estimates,Utopia,,UTO,Country/Area,1950", rep(60, 35))
  )
  expect_schedules(sheet, c(3.5, 2.1), c("country", "iso3_alpha_code", "year"))
})

test_that("ages are found inside headers and the names of indicators", {
  cases <- c(
    "ASFR %d-%d", "fertility_rate_%d_%d", "Age specific fertility rate: %d-%d", "ASFR%d_%d",
    "X%d.%d", "f%d_%d"
  )
  for (form in cases) {
    header <- sprintf(form, seq(15, 45, 5), seq(19, 49, 5))
    rates <- asfr_from(
      line_of(
        "Country,Survey", header,
        "Total fertility rate 15-49,General fertility rate,sex_ratio_at_birth"
      ),
      line_of("Utopia,2015-16 DHS", typed_rates, "1.8,60,1.05")
    )
    expect_schedules(rates, typed_tfr, c("country", "year"))
  }
  canada <- asfr_from(
    "REF_DATE,GEO,Characteristics,UOM,SCALAR_FACTOR,VECTOR,COORDINATE,VALUE,STATUS",
    "2020,Canada,Crude birth rate,\"Rate per 1,000\",units,v0,1.0,9.4,",
    "2020,Canada,\"Total fertility rate per 1,000 females\",Rate,units,v9,1.9,1755,",
    sprintf(
      "2020,Canada,\"Age-specific fertility rate, females %d to %d years\",Rate,units,v%d,1.%d,%s,",
      seq(15, 45, 5), seq(19, 49, 5), 1:7, 1:7, typed_rates
    )
  )
  expect_schedules(canada, typed_tfr, c("year", "geo"))
})

test_that("a survey report's table is read, with its summary rows set aside", {
  rates <- asfr_from(
    "Table 5.1 Current fertility", "Age group,Residence,,Total", ",Urban,Rural,", "<15,[0],[0],[0]",
    paste(typed_ages, typed_rates, 2 * typed_rates, typed_rates, sep = ","),
    "TFR (15-49),1.8,3.5,1.8", "GFR,60,120,60", "CBR,14.1,28.0,14.1"
  )
  expect_schedules(rates, typed_tfr * c(1, 2, 1), "series")
  expect_identical(unique(rates$series), c("Urban", "Rural", "Total"))
})

test_that("Eurostat's packed keys, flags and overlapping ages are read", {
  lines <- c(
    "freq,unit,age,geo\\TIME_PERIOD\t2021 \t2022 \t2023 ", "A,NR,TOTAL,XX\t1.75 \t1.755 p\t: ",
    paste0("A,NR,Y", 15:49, ",XX\t0.05 e\t: \t: "), "A,NR,Y_GE50,XX\t: \t: \t: ",
    paste0("A,NR,Y", typed_ages, ",XX\t0.051 \t", per_woman, " bep\t: c")
  )
  rates <- asfr_from(lines)
  expect_schedules(rates, c(1.75, typed_tfr), c("geo", "year"))
  expect_equal(as.vector(table(rates$year)), c(35, 7))
  expect_equal(read_quietly(read_asfr, text_file(lines), width = 5)$asfr[[1]], 0.051)
})

test_that("national offices' wording and units are understood", {
  commas <- sub(".", ",", typed_rates + 0.5, fixed = TRUE)
  lower <- seq(15, 45, 5)
  spain <- asfr_from(
    "Nacionalidad;Orden de nacimiento;Edad;Periodo;Total",
    paste0("Ambas;Todos;De ", lower, " a ", lower + 4, " a\u00f1os;2021;", commas)
  )
  expect_schedules(spain, typed_tfr + 0.0175, c("nacionalidad", "year"))
  germany <- asfr_from(
    "Lebendgeborene je 1000 Frauen: Deutschland, Jahre, Alter;",
    "Lebendgeborene je 1000 Frauen (Anzahl);",
    ";2021", paste0(lower, " bis unter ", lower + 5, " Jahre;", commas), "__________",
    "Stand: 01.02.2023"
  )
  expect_schedules(germany, typed_tfr + 0.0175, "year")
  france <- asfr_from(
    "Taux de f\u00e9condit\u00e9 pour 10 000 femmes",
    line_of("Ann\u00e9e", paste(15:49, "ans"), sep = ";"),
    line_of("2022 (p)", rep(c("1 000", "250"), c(10, 25)), sep = ";")
  )
  expect_schedules(france, 1.625, "year")
  dutch <- asfr_from(
    "Perioden;Leeftijd van de moeder;Vruchtbaarheidscijfer",
    paste0("2020JJ00;", lower, " tot ", lower + 5, " jaar;", typed_rates)
  )
  expect_schedules(dutch, typed_tfr, "year")
})

test_that("countries, years and birth orders nested in one column become keys", {
  rates <- asfr_from(
    "Country and age,Number,Rate", "EUROPE,,", "Utopia1,,", "2019 (C),,", "Total,900,45.1",
    paste(typed_ages, 100, typed_rates, sep = ","), "50 +,-,..", "Unknown,3,..",
    "Erewhon,,", "2020* (+U),,", paste(typed_ages, 100, 2 * typed_rates, sep = ",")
  )
  expect_schedules(rates, typed_tfr * 1:2, c("section", "year"))
  expect_identical(unique(rates$section), c("Utopia", "Erewhon"))

  orders <- c("TOTAL", "1", "2", "GE2", "GE3", "UNK")
  rates <- asfr_from(
    "ord_brth,age,asfr",
    paste(
      rep(orders, each = 7), typed_ages, outer(per_woman, c(1, 0.5, 0.3, 0.5, 0.2, 0)), sep = ","
    )
  )
  expect_schedules(rates, typed_tfr * c(0.5, 0.3, 0.2), "order")
  across <- asfr_from(
    "Age,All births,First,Second,Third and later",
    paste(typed_ages, 3 * typed_rates, typed_rates, typed_rates, typed_rates, sep = ",")
  )
  expect_schedules(across, rep(typed_tfr, 3), "order")
})

test_that("rows of zeros for men never mix with the women's", {
  rates <- asfr_from(
    "sex,age,asfr", paste0("Male,", typed_ages, ",0"), paste0("Female,", typed_ages, ",", per_woman)
  )
  expect_schedules(rates, typed_tfr)
  expect_schedules(asfr_from("age,Men,Women", paste0(typed_ages, ",0,", per_woman)), typed_tfr)
})

test_that("counts and percentages never come back as rates", {
  counts <- paste(typed_ages, typed_rates * 2, sep = ",")
  births <- text_file("Live births by age of mother", "Age,Total", counts)
  expect_fertilis_error(read_asfr(births), "measure", "counts of births.*exposure")
  women <- text_file("Age,Males,Females", paste0(typed_ages, ",1900,2000"))
  expect_schedules(read_quietly(read_asfr, births, exposure = women), typed_tfr, character())
  single <- data.frame(age = 15:49, population = 400)
  expect_schedules(read_quietly(read_asfr, births, exposure = single), typed_tfr)
  broad <- data.frame(age = c("15-29", "30-49"), population = 6000)
  expect_fertilis_error(read_asfr(births, exposure = broad), "exposure", "15-19")
  thousands <- text_file("Age,Births (thousands)", paste(typed_ages, typed_rates / 500, sep = ","))
  expect_schedules(read_quietly(read_asfr, thousands, exposure = women), typed_tfr)
  expect_schedules(
    asfr_from(
      line_of("", typed_ages), line_of("Women", rep(5000, 7)), line_of("Births", 5 * typed_rates)
    ),
    typed_tfr
  )
  expect_fertilis_error(read_asfr(rates_file(), exposure = women), "measure", "no counts")
  expect_schedules(asfr_from("Age,Births,Women", paste0(counts, ",2000")), typed_tfr)

  expect_fertilis_error(asfr_from("Age,Value", counts, "Total,702"), "units", "counts of births")
  expect_fertilis_error(asfr_from("Age,Per cent", counts), "measure", "percentages")
  expect_fertilis_error(asfr_from("Age,Population", counts), "measure", "population")
  expect_fertilis_error(asfr_from("Cumulative fertility rates", "Age,2020", counts), "measure")
  shares <- text_file("age,asfr", paste(typed_ages, c(9, 27, 29, 20, 10, 4, 1), sep = ","))
  expect_fertilis_error(read_asfr(shares), "units", "percentages or rates per 1,000")
  expect_schedules(read_quietly(read_asfr, shares, per = 1000), 0.5)
})

test_that("the unit is the file's, or else the door's, and the message says which", {
  file <- text_file("age,asfr", paste(typed_ages, c(161, 287, 268, 255, 197, 120, 58), sep = ","))
  expect_match(reading_message(rates <- read_asfr(file)), "per 1,000")
  expect_schedules(rates, 6.73)
  stated <- text_file(
    "Births per 100 women", "age,2020", paste(typed_ages, typed_rates / 10, sep = ",")
  )
  expect_match(reading_message(rates <- read_asfr(stated)), "per 100 women")
  expect_schedules(rates, typed_tfr, "year")
  expect_fertilis_error(
    asfr_from("Rates per 1,000", "age,asfr", paste(typed_ages, per_woman, sep = ",")), "units",
    "`per`"
  )
})

test_that("columns in different units are brought to one, or refused", {
  rows <- paste(typed_ages, typed_rates, per_woman, sep = ",")
  both <- asfr_from("Age,2010 (per 1000),2020 (per woman)", rows)
  expect_schedules(both, rep(typed_tfr, 2), "year")
  expect_fertilis_error(asfr_from("Rates per 1,000", "Age,2010,2020", rows), "units", "too small")
})

test_that("a stated TFR or total of orders that is not met gives a warning", {
  file <- text_file(
    line_of("place", typed_ages, "TFR"), line_of("A", typed_rates, 1.76),
    line_of("B", typed_rates, 2.4)
  )
  expect_one_warning(
    suppressMessages(read_asfr(file)), "place = \"B\".*1.755 where the file has 2.4"
  )
  file <- text_file("age,ASFR,ASFR1,ASFR2", paste0(typed_ages, ",0.1,0.03,0.02"))
  expect_one_warning(suppressMessages(read_asfr(file)), "birth orders do not add up")
})

test_that("arguments override the guesses, and are checked", {
  file <- text_file("kor,idoszak,a,b", paste(typed_ages, 2020, per_woman, -9, sep = ","))
  rates <- read_quietly(read_asfr, file, age = "kor", year = "idoszak", asfr = "a")
  expect_schedules(rates, typed_tfr, "year")
  expect_identical(read_quietly(read_asfr, rates_file(), year = 1999)$year[[1]], 1999)
  expect_fertilis_error(read_asfr(file, asfr = "c"), "columns", "no column \"c\".*\"kor\"")
  expect_fertilis_error(read_asfr(rates_file(), by = "c"), "columns", "no key")
  cases <- list(
    list(per = -1), list(sep = "ab"), list(encoding = "x"), list(rows = 0), list(shet = 1),
    list(measure = "lx")
  )
  for (wrong in cases) {
    expect_fertilis_error(do.call(read_asfr, c(file, wrong)), "argument", names(wrong))
  }
  expect_fertilis_error(asfr_from("age,asfr", paste(1:7, per_woman, sep = ",")), "ages", "codes")
})

test_that("a first row whose values run like ages or years is no header", {
  values <- paste(typed_rates, typed_rates + 1, typed_rates + 2, sep = ",")
  tfr <- typed_tfr + 0:2 * 0.035
  for (age in list(typed_ages, seq(15, 45, 5))) {
    expect_schedules(asfr_from("age,2000,2001,2002", paste(age, values, sep = ",")), tfr, "year")
    keyed <- asfr_from("region,age,2000,2001,2002", paste("North", age, values, sep = ","))
    expect_schedules(keyed, tfr, c("region", "year"))
    spaced <- asfr_from("age,2000,2001,2002", rbind(paste(age, values, sep = ","), ""))
    expect_schedules(spaced, tfr, "year")
  }
  people <- population_from("age,North,South", paste(0:4, 1950 + 0:4 * 300, 2010 - 0:4, sep = ","))
  expect_schedules(people, c(12750, 10040), "series")
})

test_that("columns named by a letter are values, unless they repeat the ages", {
  lettered <- asfr_from("age,X,Y", paste(typed_ages, typed_rates, 2 * typed_rates, sep = ","))
  expect_schedules(lettered, c(1, 2) * typed_tfr, "series")
  expect_identical(unique(lettered$series), c("X", "Y"))
  expect_schedules(asfr_from("x,y", paste(typed_ages, typed_rates, sep = ",")), typed_tfr)
  twice <- asfr_from("age,x,2020", paste(typed_ages, seq(15, 45, 5), typed_rates, sep = ","))
  expect_schedules(twice, typed_tfr, "year")
})

test_that("unnamed values that add up to 1 are not taken for rates in silence", {
  shares <- c(0.1, 0.25, 0.25, 0.2, 0.12, 0.06, 0.02)
  many <- text_file("age,2000,2005,2010", paste(typed_ages, shares, shares, shares, sep = ","))
  expect_fertilis_error(read_asfr(many), "units", "add up to 1.*per = 1")
  expect_schedules(read_quietly(read_asfr, many, per = 1), c(5, 5, 5), "year")
  one <- text_file("age,2000", paste(typed_ages, shares, sep = ","))
  expect_schedules(expect_one_warning(suppressMessages(read_asfr(one)), "add up to 1"), 5, "year")
  expect_schedules(asfr_from("age,asfr", paste(typed_ages, shares, sep = ",")), 5)
})

test_that("a schedule that lacks its first or last ages is named", {
  rows <- function(cohort, at) paste(cohort, typed_ages[at], typed_rates[at], sep = ",")
  file <- text_file("cohort,age,asfr", rows(1930, 3:7), rows(1960, 1:7), rows(1990, 1:3))
  expect_one_warning(suppressMessages(read_asfr(file)), "cohort = 1930; cohort = 1990")
  to_44 <- asfr_from("cohort,age,asfr", rows(1960, 1:7), rows(1975, 1:6))
  expect_schedules(to_44, typed_tfr - c(0, 0.005), "cohort")
})

test_that("a sign for per mille in the cells is named as the cause", {
  file <- text_file("age,rate", paste0(typed_ages, ",", typed_rates, "\u2030"))
  expect_fertilis_error(read_asfr(file), "number", "row 2.*per = 1000")
})
