# Writes the generated files: the Rcpp bindings, NAMESPACE and the help pages.
Rcpp::compileAttributes()
roxygen2::roxygenise()
