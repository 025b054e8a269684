// From the rows of a table, in any order, to blocks sorted by age or by year.
#include <Rcpp/Lightest>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "core/age_groups.h"
#include "new_vector.h"

namespace {

// The rows of the table, numbered from 0, block by block. Fills offsets.
Rcpp::IntegerVector rows_by_block(const Rcpp::IntegerVector& run_starts,
                                  const Rcpp::IntegerVector& run_blocks, int rows, int* offsets,
                                  int blocks) {
  const int runs = static_cast<int>(run_starts.size());
  const int* start = run_starts.begin();
  const int* block = run_blocks.begin();
  const auto length = [&](int run) {
    return (run + 1 < runs ? start[run + 1] : rows + 1) - start[run];
  };
  for (int run = 0; run < runs; ++run) offsets[block[run]] += length(run);
  std::partial_sum(offsets, offsets + blocks + 1, offsets);
  std::vector<int> next(offsets, offsets + blocks);
  auto order = fertilis::new_vector<Rcpp::IntegerVector>(rows);
  for (int run = 0; run < runs; ++run) {
    int& place = next[block[run] - 1];
    std::iota(order.begin() + place, order.begin() + place + length(run), start[run] - 1);
    place += length(run);
  }
  return order;
}

template <typename T>
void sort_rows(fertilis::Span<int> rows, const T* values) {
  const auto earlier = [values](int a, int b) { return values[a] < values[b]; };
  if (!std::is_sorted(rows.begin(), rows.end(), earlier))
    std::sort(rows.begin(), rows.end(), earlier);
}

}  // namespace

// Sorts rows by block and age and settles their age groups. `upper` may be empty: none is stated.
// Returns `rows` as NULL where the table was in order already. On a fault it stops there, and
// `width` then holds upper bounds for the block at fault.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_index_blocks(const Rcpp::IntegerVector& run_starts,
                            const Rcpp::IntegerVector& run_blocks, int blocks,
                            const Rcpp::NumericVector& lower, const Rcpp::NumericVector& upper,
                            bool close_ends) {
  const int rows = static_cast<int>(lower.size());
  Rcpp::IntegerVector offsets(blocks + 1);
  Rcpp::IntegerVector order = rows_by_block(run_starts, run_blocks, rows, offsets.begin(), blocks);
  auto age = fertilis::new_vector<Rcpp::NumericVector>(rows);
  auto width = fertilis::new_vector<Rcpp::NumericVector>(rows);
  const double* lowers = lower.begin();
  const double* uppers = upper.size() > 0 ? upper.begin() : nullptr;

  fertilis::AgeCheck check;
  bool moved = false;
  for (int block = 0; block < blocks; ++block) {
    const int first = offsets[block];
    const int size = offsets[block + 1] - first;
    const fertilis::Span<int> source(order.begin() + first, size);
    const fertilis::Output from(age.begin() + first, size);
    const fertilis::Output to(width.begin() + first, size);
    sort_rows(source, lowers);
    for (int i = 0; i < size; ++i) {
      from[i] = lowers[source[i]];
      to[i] = uppers != nullptr ? uppers[source[i]] : std::numeric_limits<double>::quiet_NaN();
      moved = moved || source[i] != first + i;
      ++source[i];
    }
    check = fertilis::settle_age_groups(from, to, close_ends);
    if (check.fault != fertilis::AgeFault::none) {
      check.position += first + 1;
      moved = true;
      break;
    }
    for (int i = 0; i < size; ++i) to[i] -= from[i];
  }
  return Rcpp::List::create(
      Rcpp::Named("offsets") = offsets, Rcpp::Named("rows") = moved ? SEXP(order) : R_NilValue,
      Rcpp::Named("age") = age, Rcpp::Named("width") = width,
      Rcpp::Named("fault") = static_cast<int>(check.fault), Rcpp::Named("at") = check.position);
}

// Sorts rows by series and year. `entries` are the rows, numbered from 0, and `repeated` is the
// first of them, from 1, whose series has its year twice; 0 if there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_index_series(const Rcpp::IntegerVector& run_starts,
                            const Rcpp::IntegerVector& run_blocks, int series, SEXP year) {
  const int rows = Rf_length(year);
  Rcpp::IntegerVector offsets(series + 1);
  Rcpp::IntegerVector order = rows_by_block(run_starts, run_blocks, rows, offsets.begin(), series);
  auto years = fertilis::new_vector<Rcpp::NumericVector>(rows);
  int repeated = 0;
  const auto sort_all = [&](const auto* given) {
    for (int i = 0; i < series; ++i) {
      const fertilis::Span<int> source(order.begin() + offsets[i], offsets[i + 1] - offsets[i]);
      sort_rows(source, given);
      double* sorted = years.begin() + offsets[i];
      for (int at = 0; at < source.size(); ++at) {
        sorted[at] = given[source[at]];
        if (repeated == 0 && at > 0 && sorted[at] == sorted[at - 1]) repeated = source[at] + 1;
      }
    }
  };
  TYPEOF(year) == INTSXP ? sort_all(INTEGER(year)) : sort_all(REAL(year));
  return Rcpp::List::create(Rcpp::Named("offsets") = offsets, Rcpp::Named("entries") = order,
                            Rcpp::Named("years") = years, Rcpp::Named("repeated") = repeated);
}

// The smallest and largest value that is not missing, and whether all are whole, in one pass.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_value_range(const Rcpp::NumericVector& values, bool check_whole) {
  double smallest = std::numeric_limits<double>::infinity();
  double largest = -smallest;
  for (const double value : values) {
    smallest = value < smallest ? value : smallest;
    largest = value > largest ? value : largest;
  }
  const auto fraction = [](double value) {
    return std::abs(value) < 1e9 && value != static_cast<int>(value);
  };
  const bool whole = check_whole && std::none_of(values.begin(), values.end(), fraction);
  return Rcpp::List::create(Rcpp::Named("min") = smallest, Rcpp::Named("max") = largest,
                            Rcpp::Named("whole") = whole);
}
