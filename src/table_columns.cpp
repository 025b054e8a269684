// Passes over whole columns of blocks, for which R would make several long temporary vectors.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include "table_blocks.h"

namespace {

// Calls fill(i) for each of `count` short stretches. Threads share the cost of fresh pages.
template <typename Fill>
void fill_stretches(int count, int threads, const Fill& fill) {
  constexpr int kAtOnce = 1024;
  fertilis::parallel_for((count - 1) / kAtOnce + 1, threads, [&](int part) {
    const int first = part * kAtOnce;
    for (int i = first, end = first + std::min(kAtOnce, count - first); i < end; ++i) fill(i);
  });
}

template <typename Vector>
Vector repeat_by_block(const Vector& key, const Rcpp::IntegerVector& offsets, int threads) {
  auto column = fertilis::new_vector<Vector>(offsets[key.size()]);
  const auto* const value = key.begin();
  const int* const offset = offsets.begin();
  auto* const cell = column.begin();
  fill_stretches(static_cast<int>(key.size()), threads,
                 [&](int i) { std::fill(cell + offset[i], cell + offset[i + 1], value[i]); });
  return column;
}

}  // namespace

// An integer or double key, with each value repeated for the rows of its block.
// [[Rcpp::export(rng = false)]]
SEXP cpp_repeat_key(SEXP key, const Rcpp::IntegerVector& offsets, int threads) {
  if (Rf_xlength(key) != offsets.size() - 1) Rcpp::stop("a key needs one value for each block");
  if (TYPEOF(key) == INTSXP) return repeat_by_block(Rcpp::IntegerVector(key), offsets, threads);
  return repeat_by_block(Rcpp::NumericVector(key), offsets, threads);
}

// The values of one block, once for each of `blocks`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_repeat_block(const Rcpp::NumericVector& values, int blocks, int threads) {
  const R_xlen_t size = values.size();
  auto column = fertilis::new_vector<Rcpp::NumericVector>(size * blocks);
  const double* const value = values.begin();
  double* const cell = column.begin();
  fill_stretches(blocks, threads, [&](int i) { std::copy_n(value, size, cell + i * size); });
  return column;
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_block_sizes(const Rcpp::IntegerVector& offsets) {
  auto sizes = fertilis::new_vector<Rcpp::IntegerVector>(offsets.size() - 1);
  std::transform(offsets.begin() + 1, offsets.end(), offsets.begin(), sizes.begin(),
                 std::minus<>());
  return sizes;
}

// The age at which each block starts, or ends.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_block_ages(const Rcpp::List& blocks, bool ends) {
  const fertilis::BlockColumn age(blocks, "age");
  const fertilis::BlockColumn width(blocks, "width");
  auto ages = fertilis::new_vector<Rcpp::NumericVector>(age.size());
  double* found = ages.begin();
  for (int i = 0; i < age.size(); ++i)
    found[i] = ends ? age[i].back() + width[i].back() : age[i][0];
  return ages;
}

// Which of the blocks numbered `these` differ in their ages from those of `others` numbered
// `those`.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_unlike_ages(const Rcpp::List& blocks, const Rcpp::IntegerVector& these,
                                 const Rcpp::List& others, const Rcpp::IntegerVector& those) {
  using fertilis::BlockColumn;
  const std::array here{BlockColumn(blocks, "age"), BlockColumn(blocks, "width")};
  const std::array there{BlockColumn(others, "age"), BlockColumn(others, "width")};
  std::vector<int> unlike;
  for (int i = 0, count = static_cast<int>(these.size()); i < count; ++i) {
    const auto same = [&](const BlockColumn& one, const BlockColumn& other) {
      const fertilis::Values a = one[these[i] - 1];
      const fertilis::Values b = other[those[i] - 1];
      return std::equal(a.begin(), a.end(), b.begin(), b.end());
    };
    if (!std::equal(here.begin(), here.end(), there.begin(), same)) unlike.push_back(i + 1);
  }
  return unlike;
}

// As as.integer(), for whole numbers that an integer can hold.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_as_integer(const Rcpp::NumericVector& values) {
  auto column = fertilis::new_vector<Rcpp::IntegerVector>(values.size());
  std::transform(values.begin(), values.end(), column.begin(), [](double value) {
    return std::abs(value) <= std::numeric_limits<int>::max() ? static_cast<int>(value)
                                                              : NA_INTEGER;
  });
  return column;
}

// As names[codes], for codes that are all in range.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_names_of_codes(const Rcpp::CharacterVector& names,
                                         const Rcpp::NumericVector& codes) {
  const SEXP* name = STRING_PTR_RO(names);
  Rcpp::CharacterVector column(Rcpp::no_init(codes.size()));
  R_xlen_t row = 0;
  for (const double code : codes) SET_STRING_ELT(column, row++, name[static_cast<int>(code) - 1]);
  return column;
}

// Whether any of the columns is above zero, at each of the positions from 1. Position 0 counts
// as 1.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_any_positive(const Rcpp::List& columns,
                                     const Rcpp::IntegerVector& positions) {
  Rcpp::LogicalVector found(positions.size());
  for (const Rcpp::NumericVector column : columns) {
    const double* const value = column.begin();
    std::transform(
        positions.begin(), positions.end(), found.begin(), found.begin(),
        [value](int at, int so_far) { return so_far != 0 || value[std::max(at, 1) - 1] > 0.0; });
  }
  return found;
}
