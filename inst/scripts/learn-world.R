# Writes R/forecast-constants.R: what the forecasts learn, with `pool = TRUE`, from the estimates
# for 1950 to 2020 in the CRAN package wpp2019.
# Usage, in the project's folder and with the package installed: Rscript inst/scripts/learn-world.R

write_numbers <- function(values, name) {
  numbers <- toString(vapply(values, format, "", digits = 4L, scientific = FALSE))
  if (length(values) == 1L) {
    return(sprintf("    %s = %s", name, numbers))
  }
  lines <- strwrap(numbers, width = 94L, prefix = "      ")
  paste(c(sprintf("    %s = c(", name), lines, "    )"), collapse = "\n")
}

write_component <- function(constants, name) {
  parts <- mapply(write_numbers, constants, names(constants))
  sprintf("  %s = list(\n%s\n  )", name, paste(parts, collapse = ",\n"))
}

world <- fertilis:::learn_world()
writeLines(con = "R/forecast-constants.R", c(
  "# Written by inst/scripts/learn-world.R from the UN's World Population Prospects 2019.",
  "# Do not edit by hand. R/forecast-world.R says what each constant is.",
  "world_experience <- list(",
  paste(mapply(write_component, world, names(world)), collapse = ",\n"),
  ")"
))
