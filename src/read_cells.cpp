// A column of a file as its distinct cells, so that the reader looks at each label once.
#include <Rcpp/Lightest>

#include <cstdint>
#include <cstring>
#include <unordered_map>
#include <vector>

namespace {

// `key` gives each cell a number that only equal cells share.
template <typename Key>
Rcpp::List index_cells(int rows, Key key) {
  Rcpp::IntegerVector index(Rcpp::no_init(rows));
  int* code = index.begin();
  std::vector<int> first;
  std::unordered_map<std::uint64_t, int> seen;
  for (int row = 0; row < rows; ++row) {
    if (row > 0 && key(row) == key(row - 1)) {
      code[row] = code[row - 1];
      continue;
    }
    // Ages and years come round again in the order in which they first appeared.
    const int last = row > 0 ? code[row - 1] : 0;
    if (last < static_cast<int>(first.size()) && key(row) == key(first[last] - 1)) {
      code[row] = last + 1;
      continue;
    }
    const auto [place, fresh] = seen.try_emplace(key(row), static_cast<int>(first.size()) + 1);
    if (fresh) first.push_back(row + 1);
    code[row] = place->second;
  }
  return Rcpp::List::create(Rcpp::Named("index") = index, Rcpp::Named("first") = first);
}

}  // namespace

// The row, numbered from 1, at which each distinct cell is `first` found, and the `index` of every
// row among those. Strings that differ only in their declared encoding count as distinct.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distinct_cells(SEXP cells) {
  const int rows = Rf_length(cells);
  if (TYPEOF(cells) == STRSXP) {
    const SEXP* text = STRING_PTR_RO(cells);
    return index_cells(rows,
                       [text](int row) { return reinterpret_cast<std::uintptr_t>(text[row]); });
  }
  if (TYPEOF(cells) == REALSXP) {
    const double* numbers = REAL(cells);
    return index_cells(rows, [numbers](int row) {
      std::uint64_t bits = 0;
      std::memcpy(&bits, numbers + row, sizeof bits);
      return bits;
    });
  }
  const int* whole = INTEGER(cells);
  return index_cells(rows, [whole](int row) { return static_cast<std::uint32_t>(whole[row]); });
}
