// From the rows of a table, in any order, to blocks sorted by age or by year.
#include <Rcpp/Lightest>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "core/numeric/age_groups.h"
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

// The `values` of the rows in `order`. In a loop of its own, many reads of a shuffled table can
// wait for memory at once.
Rcpp::NumericVector gather(SEXP values, const Rcpp::IntegerVector& order) {
  auto gathered = fertilis::new_vector<Rcpp::NumericVector>(order.size());
  const auto from = [&](const auto* value) {
    std::transform(order.begin(), order.end(), gathered.begin(),
                   [value](int row) { return value[row]; });
  };
  TYPEOF(values) == INTSXP ? from(INTEGER(values)) : from(REAL(values));
  return gathered;
}

// Sorts the values of one block, and its rows with them.
void sort_block(fertilis::Output values, fertilis::Span<int> rows,
                std::vector<std::pair<double, int>>& scratch) {
  if (std::is_sorted(values.begin(), values.end())) return;
  scratch.clear();
  for (int i = 0; i < rows.size(); ++i) scratch.emplace_back(values[i], rows[i]);
  std::sort(scratch.begin(), scratch.end());
  for (int i = 0; i < rows.size(); ++i) std::tie(values[i], rows[i]) = scratch[i];
}

// A lone age, such as the one that the newest cohort has reached, is as wide as the groups of a
// schedule that has more.
fertilis::AgeCheck settle_lone_age(double& lower, double& upper, double width) {
  if (std::isinf(lower)) lower = upper - width;
  upper = lower + width;
  return {};
}

// The width at the second age of the first block that has three, where most blocks have more than
// one. Otherwise 0: the table is in pieces.
double width_for_lone_ages(const Rcpp::IntegerVector& offsets, const Rcpp::NumericVector& age) {
  int lone = 0;
  double width = 0.0;
  for (R_xlen_t block = 1; block < offsets.size(); ++block) {
    const int size = offsets[block] - offsets[block - 1];
    lone += static_cast<int>(size == 1);
    if (size >= 3 && width == 0.0) {
      std::array<double, 3> youngest{};
      std::partial_sort_copy(age.begin() + offsets[block - 1], age.begin() + offsets[block],
                             youngest.begin(), youngest.end());
      width = youngest[2] - youngest[1];
    }
  }
  return lone < offsets.size() - lone ? width : 0.0;
}

}  // namespace

// Sorts rows by block and age and settles their age groups. `upper` may be empty: none is stated.
// Returns `rows` as NULL where the table was in order already. On a fault it stops there, and
// `width` then holds upper bounds for the block at fault.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_index_blocks(const Rcpp::IntegerVector& run_starts,
                            const Rcpp::IntegerVector& run_blocks, int blocks, SEXP lower,
                            const Rcpp::NumericVector& upper, bool close_ends) {
  const int rows = Rf_length(lower);
  Rcpp::IntegerVector offsets(blocks + 1);
  Rcpp::IntegerVector order = rows_by_block(run_starts, run_blocks, rows, offsets.begin(), blocks);
  Rcpp::NumericVector age = gather(lower, order);
  auto width = fertilis::new_vector<Rcpp::NumericVector>(rows);
  const double* uppers = upper.size() > 0 ? upper.begin() : nullptr;

  std::vector<std::pair<double, int>> scratch;
  fertilis::AgeCheck check;
  const double lone_width = close_ends ? width_for_lone_ages(offsets, age) : 0.0;
  bool moved = false;
  for (int block = 0; block < blocks; ++block) {
    const int first = offsets[block];
    const int size = offsets[block + 1] - first;
    const fertilis::Span<int> source(order.begin() + first, size);
    const fertilis::Output from(age.begin() + first, size);
    const fertilis::Output to(width.begin() + first, size);
    sort_block(from, source, scratch);
    for (int i = 0; i < size; ++i) {
      to[i] = uppers != nullptr ? uppers[source[i]] : std::numeric_limits<double>::quiet_NaN();
      moved = moved || source[i] != first + i;
      ++source[i];
    }
    check = fertilis::settle_age_groups(from, to, close_ends);
    if (check.fault == fertilis::AgeFault::no_width && size == 1 && lone_width > 0.0) {
      check = settle_lone_age(from[0], to[0], lone_width);
    }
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

// Sorts rows by series and year. `order` holds the rows, numbered from 0, and `repeated` is the
// first of them, from 1, whose series has its year twice; 0 if there is none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_index_series(const Rcpp::IntegerVector& run_starts,
                            const Rcpp::IntegerVector& run_blocks, int series, SEXP year) {
  const int rows = Rf_length(year);
  Rcpp::IntegerVector offsets(series + 1);
  Rcpp::IntegerVector order = rows_by_block(run_starts, run_blocks, rows, offsets.begin(), series);
  Rcpp::NumericVector years = gather(year, order);
  std::vector<std::pair<double, int>> scratch;
  int repeated = 0;
  for (int i = 0; i < series && repeated == 0; ++i) {
    const int size = offsets[i + 1] - offsets[i];
    const fertilis::Span<int> source(order.begin() + offsets[i], size);
    const fertilis::Output own(years.begin() + offsets[i], size);
    sort_block(own, source, scratch);
    const auto twice = static_cast<int>(std::adjacent_find(own.begin(), own.end()) - own.begin());
    if (twice < size) repeated = source[twice] + 1;
  }
  return Rcpp::List::create(Rcpp::Named("offsets") = offsets, Rcpp::Named("order") = order,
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
