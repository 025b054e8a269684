#include <Rcpp/Lightest>

#include <numeric>

// The sums of consecutive runs of values. Each is added up afresh, as the differences of a running
// total would lose precision and spread one missing value to every later run.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_run_sums(const Rcpp::NumericVector& values,
                                 const Rcpp::IntegerVector& offsets) {
  Rcpp::NumericVector sums(Rcpp::no_init(offsets.size() - 1));
  for (R_xlen_t i = 0; i < sums.size(); ++i) {
    sums[i] = std::accumulate(values.begin() + offsets[i], values.begin() + offsets[i + 1], 0.0);
  }
  return sums;
}
