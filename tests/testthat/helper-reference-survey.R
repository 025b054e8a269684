# A made-up survey with the DHS's names: `women`, wide, and the same `births`, long. Set the seed.
made_survey <- function(count = 600L) {
  women <- data.frame(caseid = seq_len(count), v021 = sample(24L, count, replace = TRUE))
  women$v022 <- findInterval(women$v021, c(1L, 2L, 10L, 17L))
  women$v025 <- ifelse(women$v021 %% 3L == 0L, "urban", "rural")
  women$v106 <- sample(c("none", "some"), count, replace = TRUE)
  women$v005 <- round(stats::runif(count, 0.3, 2) * 1e6)
  women$v008 <- 1386L + sample(0:4, count, replace = TRUE)
  women$v011 <- women$v008 - sample(180:599, count, replace = TRUE)
  mother <- rep(women$caseid, stats::rpois(count, 4))
  age <- round(170 + 400 * stats::rbeta(length(mother), 2, 3))
  births <- data.frame(caseid = mother, b3 = women$v011[mother] + age)
  births <- births[births$b3 <= women$v008[mother], ]
  births <- rbind(births, births[seq(1L, nrow(births), 40L), ])
  births <- births[order(births$caseid, -births$b3), ]
  place <- sequence(rle(births$caseid)$lengths)
  wide <- matrix(NA_real_, count, 16L, dimnames = list(NULL, sprintf("b3_%02d", 1:16)))
  wide[cbind(births$caseid, place)] <- births$b3
  list(women = cbind(women, wide), births = births)
}

# A row for each month that each woman lived in the window, with her births in it.
woman_months <- function(women, months = 1:36) {
  lived <- women[rep(seq_len(nrow(women)), each = length(months)), ]
  month <- lived$v008 - months
  dates <- as.matrix(lived[grep("^b3_", names(lived))])
  lived$age <- (month - lived$v011) %/% 12
  lived$born <- rowSums(dates == month, na.rm = TRUE)
  lived$parity <- rowSums(dates < month, na.rm = TRUE)
  lived$weight <- lived$v005 / 1e6
  lived[lived$age %in% 15:49, ]
}

reference_survey_rates <- function(lived, factor = 1) {
  group <- factor(lived$age %/% 5, 3:9)
  total <- function(values) as.vector(tapply(values, group, sum, default = 0))
  total(lived$weight * lived$born) / total(lived$weight * factor / 12)
}

# The seven rates and the TFR, worked out again without each cluster in turn.
reference_jackknife <- function(lived) {
  estimates <- function(rows) {
    rates <- reference_survey_rates(lived[rows, c("age", "weight", "born")])
    c(rates, 5 * sum(rates))
  }
  clusters <- unique(lived$v021)
  replicates <- sapply(clusters, function(cluster) estimates(lived$v021 != cluster))
  sqrt((1 - 1 / length(clusters)) * rowSums((replicates - estimates(TRUE))^2))
}

# `women` is the whole sample, whose clusters all count even if `lived` is of a subgroup.
reference_linearised <- function(lived, women, at_risk = 1, group = lived$age %/% 5) {
  clusters <- unique(women[c("v021", "v022")])
  cells <- list(factor(lived$v021, clusters$v021), group)
  births <- tapply(lived$weight * lived$born, cells, sum, default = 0)
  years <- tapply(lived$weight * at_risk / 12, cells, sum, default = 0)
  z <- t((t(births) - colSums(births) / colSums(years) * t(years)) / colSums(years))
  n <- stats::ave(clusters$v021, clusters$v022, FUN = length)
  unname(apply(cbind(z, 5 * rowSums(z)), 2L, function(z) {
    sqrt(sum(ifelse(n > 1, n / (n - 1) * (z - stats::ave(z, clusters$v022))^2, z^2)))
  }))
}
