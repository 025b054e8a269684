// Passes over whole columns of blocks, for which R would make several long temporary vectors.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include "new_vector.h"
#include "table_blocks.h"

namespace {

template <typename Vector>
Vector repeat_by_block(const Vector& key, const Rcpp::IntegerVector& offsets) {
  auto column = fertilis::new_vector<Vector>(offsets[key.size()]);
  for (R_xlen_t i = 0; i < key.size(); ++i) {
    std::fill(column.begin() + offsets[i], column.begin() + offsets[i + 1], key[i]);
  }
  return column;
}

}  // namespace

// An integer or double key, with each value repeated for the rows of its block.
// [[Rcpp::export(rng = false)]]
SEXP cpp_repeat_key(SEXP key, const Rcpp::IntegerVector& offsets) {
  if (Rf_xlength(key) != offsets.size() - 1) Rcpp::stop("a key needs one value for each block");
  if (TYPEOF(key) == INTSXP) return repeat_by_block(Rcpp::IntegerVector(key), offsets);
  return repeat_by_block(Rcpp::NumericVector(key), offsets);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_recycle(const Rcpp::NumericVector& values, int size) {
  auto column = fertilis::new_vector<Rcpp::NumericVector>(size);
  const R_xlen_t period = values.size();
  for (R_xlen_t at = 0; at < size; at += period) {
    std::copy_n(values.begin(), std::min(period, size - at), column.begin() + at);
  }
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
