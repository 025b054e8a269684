# A population whose death rates follow Kannisto's law exactly, with a constant rate from age 110.
kannisto_rate <- function(age) stats::plogis(-2.9 + 0.125 * (pmin(age, 110) + 0.5 - 80))

# Its survivors and person-years in single years from `from`, long enough for all to die.
kannisto_cohort <- function(from = 60) {
  age <- from:200
  mx <- kannisto_rate(age)
  lx <- exp(-cumsum(c(0, mx)))
  data.frame(age, mx, lx = lx[-length(lx)], Lx = -diff(lx) / mx)
}

kannisto_expectancy <- function(age) sum(kannisto_cohort(age)$Lx)

# Its death rates in five-year groups, the last of them closed.
kannisto_groups <- function(from = 60, to = 85) {
  cohort <- kannisto_cohort(from)[seq_len(to - from), ]
  total <- function(x) colSums(matrix(x, 5L))
  mx <- total(cohort$mx * cohort$Lx) / total(cohort$Lx)
  data.frame(age = seq(from, to - 5, 5), width = 5, mx)
}

e0_of <- function(rates) {
  table <- life_table(rates)
  table$ex[table$age == 0]
}

known_answer <- function(case) {
  answers <- shared_data("answers.csv")
  answers[startsWith(answers$case, case), ]
}
