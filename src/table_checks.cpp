// What the doors need to know about fertility schedules before they trust them.
#include <algorithm>
#include <cmath>
#include <limits>

#include "table_blocks.h"

using namespace fertilis;

namespace {

// Missing values leave a range as it is.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value) {
    low = value < low ? value : low;
    high = value > high ? value : high;
  }
  Rcpp::NumericVector as_vector() const { return {low, high}; }
};

}  // namespace

// In one pass, the ranges of the rates, of the first and end ages of the schedules, and of their
// totals other than zero. Only a table with something unusual in these is looked at more closely.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_schedule_ranges(const Rcpp::List& blocks, const std::string& rate) {
  const Schedules schedules(blocks, rate);
  Range rates;
  Range first_ages;
  Range end_ages;
  Range totals;
  for (int i = 0; i < schedules.size(); ++i) {
    const Schedule schedule = schedules[i];
    Range own;
    double total = 0.0;
    for (int j = 0; j < schedule.size(); ++j) {
      own.add(schedule.rate[j]);
      total += schedule.rate[j] * schedule.width[j];
    }
    rates = {std::min(rates.low, own.low), std::max(rates.high, own.high)};
    first_ages.add(schedule.age.front());
    end_ages.add(schedule.age.back() + schedule.width.back());
    if (total != 0.0) totals.add(total);
  }
  return Rcpp::List::create(Rcpp::Named("min") = rates.low, Rcpp::Named("max") = rates.high,
                            Rcpp::Named("first_age") = first_ages.as_vector(),
                            Rcpp::Named("end_age") = end_ages.as_vector(),
                            Rcpp::Named("tfr") = totals.as_vector());
}

// The largest value of each block that is not missing, or -Inf.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_block_peaks(const Rcpp::List& blocks, const std::string& name) {
  const BlockColumn column(blocks, name);
  auto peaks = new_vector<Rcpp::NumericVector>(column.size());
  for (int i = 0; i < column.size(); ++i) {
    Range range;
    for (const double value : column[i]) range.add(value);
    peaks[i] = range.high;
  }
  return peaks;
}
