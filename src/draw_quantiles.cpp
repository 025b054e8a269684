#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/numeric/quantiles.h"
#include "new_vector.h"
#include "table_blocks.h"

using namespace fertilis;

// The rows, from 0, of each cell in turn, and the first row, from 1, whose draw its cell has twice
// (0 if none). Cells and draws are numbered from 1, as vctrs::vec_group_id() does.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_index_cells(const Rcpp::IntegerVector& cell, const Rcpp::IntegerVector& draw) {
  const int cells = cell.attr("n");
  const int draws = draw.attr("n");
  Rcpp::IntegerVector offsets(cells + 1);
  int* const offset = offsets.begin();
  for (const int number : cell) ++offset[number];
  std::partial_sum(offset, offset + cells + 1, offset);

  auto rows = new_vector<Rcpp::IntegerVector>(cell.size());
  int* const row = rows.begin();
  std::vector<int> next(offset, offset + cells);
  int count = 0;
  for (const int number : cell) row[next[number - 1]++] = count++;

  const int* const draw_of = draw.begin();
  std::vector<int> last_cell(draws + 1, -1);
  int repeated = 0;
  for (int i = 0; i < cells && repeated == 0; ++i) {
    for (int at = offset[i]; at < offset[i + 1] && repeated == 0; ++at) {
      int& seen_in = last_cell[draw_of[row[at]]];
      if (seen_in == i) repeated = row[at] + 1;
      seen_in = i;
    }
  }
  return Rcpp::List::create(Rcpp::Named("offsets") = offsets, Rcpp::Named("rows") = rows,
                            Rcpp::Named("repeated") = repeated);
}

// A block for each cell of `index`, with a row for each of the rising `probs`. A cell is `adjusted`
// where some of its draws, but not all, lack a value.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_quantiles(const Rcpp::List& index, const Rcpp::List& columns,
                              const std::vector<double>& probs, int threads) {
  const Rcpp::IntegerVector offsets = index["offsets"];
  const Rcpp::IntegerVector source_rows = index["rows"];
  const int* const offset = offsets.begin();
  const int* const source = source_rows.begin();
  std::vector<const double*> values;
  for (SEXP column : columns) values.push_back(REAL(column));

  const auto count = [&](int) { return static_cast<int>(probs.size()); };
  BlockResult result(static_cast<int>(offsets.size()) - 1, count,
                     Rcpp::as<std::vector<std::string>>(columns.names()));
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    std::vector<double> sample(offset[i + 1] - offset[i]);
    Status status = Status::ok;
    for (int j = 0; j < static_cast<int>(values.size()); ++j) {
      std::transform(source + offset[i], source + offset[i + 1], sample.begin(),
                     [&](int row) { return values[j][row]; });
      if (has_missing(sample)) {
        std::fill_n(rows.column(j).begin(), rows.size(), NA_REAL);
        const auto absent = [](double value) { return std::isnan(value); };
        if (!std::all_of(sample.begin(), sample.end(), absent)) status = Status::adjusted;
      } else {
        sample_quantiles(sample, probs, rows.column(j));
      }
    }
    return status;
  });
}
