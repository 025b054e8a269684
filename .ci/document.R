# Writes the generated files: the Rcpp bindings, the lists of sources in src/Makevars, NAMESPACE and
# the help pages.
Rcpp::compileAttributes()

# R CMD check refuses $(wildcard), so every file is named.
make_list <- function(name, files) {
  c(paste(name, "= \\"), paste0("  ", files, c(rep(" \\", length(files) - 1L), "")), "")
}
sources <- sort(list.files("src", "[.](cpp|h)$", recursive = TRUE), method = "radix")
is_header <- endsWith(sources, ".h")
makevars <- readLines("src/Makevars")
writeLines(
  c(
    makevars[seq_len(grep("^OBJECTS =", makevars) - 1L)],
    make_list("OBJECTS", sub("cpp$", "o", sources[!is_header])),
    make_list("HEADERS", sources[is_header]),
    makevars[seq(grep("^all:", makevars), length(makevars))]
  ),
  "src/Makevars"
)

roxygen2::roxygenise()
