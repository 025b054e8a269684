#include "table_blocks.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fertilis {
namespace {

// Stops with R's error for a result that would not fit in memory. Asking R takes longer than making
// a small result, which fits unless the user has set a limit.
void check_result_size(double rows, std::size_t columns) {
  constexpr double kFewCells = 1e5;
  const bool limited = Rf_GetOption1(Rf_install("fertilis.max_gb")) != R_NilValue;
  if (!limited && rows * static_cast<double>(columns) <= kFewCells) return;
  const Rcpp::Function check = Rcpp::Environment::namespace_env("fertilis")["check_result_size"];
  check(rows, static_cast<double>(columns));
}

}  // namespace

BlockColumn::BlockColumn(const Rcpp::List& blocks, const std::string& name) {
  const Rcpp::List columns = blocks["columns"];
  SEXP offsets = blocks["offsets"];
  SEXP values = columns[name];
  // A converted copy would be freed before the threads had read it.
  if (TYPEOF(offsets) != INTSXP || TYPEOF(values) != REALSXP) {
    Rcpp::stop("blocks need integer offsets and a double column " + name);
  }
  offsets_ = {INTEGER(offsets), Rf_length(offsets)};
  values_ = REAL(values);
  shared_ = Rf_xlength(values) < offsets_.back();
  if (shared_ && Rf_xlength(values) * size() != offsets_.back()) {
    Rcpp::stop("column " + name + " is too short for its blocks");
  }
}

void ResultRows::set(int row, std::initializer_list<double> values) const {
  int j = 0;
  for (const double value : values) column(j++)[row] = std::isnan(value) ? NA_REAL : value;
}

void ResultRows::count_from(int j, double first, int period) const {
  const Output cells = column(j);
  for (int start = 0; start < size_; start += period) {
    for (int i = 0; i < period; ++i) cells[start + i] = first + i;
  }
}

void ResultRows::set_missing_from(int j, int column_count) const {
  for (; j < column_count; ++j) std::fill_n(column(j).begin(), size_, NA_REAL);
}

BlockResult::BlockResult(int blocks, const std::vector<std::string>& names)
    : BlockResult(
          blocks, [](int) { return 1; }, names) {}

int BlockResult::add_rows(int so_far, double more) {
  if (so_far + more > std::numeric_limits<int>::max()) check_result_size(so_far + more, 1);
  return so_far + static_cast<int>(more);
}

void BlockResult::allocate(const std::vector<std::string>& names) {
  const R_xlen_t blocks = offsets_.size() - 1;
  check_result_size(offsets_[blocks], names.size());
  status_ = new_vector<Rcpp::IntegerVector>(blocks);
  columns_ = Rcpp::List(names.size());
  columns_.names() = names;
  for (R_xlen_t j = 0; j < columns_.size(); ++j) {
    auto column = new_vector<Rcpp::NumericVector>(offsets_[blocks]);
    cells_.push_back(column.begin());
    columns_[j] = column;
  }
}

Rcpp::List BlockResult::as_list() const {
  return Rcpp::List::create(Rcpp::Named("offsets") = offsets_, Rcpp::Named("columns") = columns_,
                            Rcpp::Named("status") = status_);
}

}  // namespace fertilis
