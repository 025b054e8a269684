// From the rows of a table, in any order, to blocks sorted by age.
#include <Rcpp/Lightest>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "core/age_groups.h"
#include "new_vector.h"

namespace {

template <typename T>
void mark_changes(const T* values, std::vector<unsigned char>& changes) {
  unsigned char* changed = changes.data();
  for (std::size_t i = 1, rows = changes.size(); i < rows; ++i) {
    changed[i] |= static_cast<unsigned char>(values[i] != values[i - 1]);
  }
}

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

}  // namespace

// The rows, numbered from 1, at which any key may differ from the row above. Hashing only these
// is what makes grouping cheap, since most tables keep a schedule's rows together.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_run_starts(const Rcpp::List& keys, int rows) {
  std::vector<unsigned char> changes(rows, 0);
  changes[0] = 1;
  for (SEXP key : keys) {
    const int type = Rf_xlength(key) == rows ? TYPEOF(key) : NILSXP;
    if (type == INTSXP || type == LGLSXP) {
      mark_changes(INTEGER(key), changes);
    } else if (type == REALSXP && !Rf_inherits(key, "integer64")) {
      mark_changes(REAL(key), changes);
    } else if (type == STRSXP) {
      mark_changes(STRING_PTR_RO(key), changes);
    } else {
      std::fill(changes.begin(), changes.end(), 1);
    }
  }
  Rcpp::IntegerVector starts(Rcpp::no_init(std::count(changes.begin(), changes.end(), 1)));
  int* next = starts.begin();
  for (int row = 0; row < rows; ++row) {
    if (changes[row] != 0) *next++ = row + 1;
  }
  return starts;
}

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
  const auto younger = [lowers](int a, int b) { return lowers[a] < lowers[b]; };

  fertilis::AgeCheck check;
  bool moved = false;
  for (int block = 0; block < blocks; ++block) {
    const int first = offsets[block];
    const int size = offsets[block + 1] - first;
    const fertilis::Span<int> source(order.begin() + first, size);
    const fertilis::Output from(age.begin() + first, size);
    const fertilis::Output to(width.begin() + first, size);
    if (!std::is_sorted(source.begin(), source.end(), younger)) {
      std::sort(source.begin(), source.end(), younger);
    }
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
