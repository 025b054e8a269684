// Runs of rows with the same keys. Most tables keep a schedule's rows together, and comparing
// neighbours is far cheaper than hashing.
#include <Rcpp/Lightest>

#include <algorithm>
#include <array>

#include "new_vector.h"

namespace {

// Calls use(values) on a plain column of numbers or text. False for any other column.
template <typename Use>
bool with_values(SEXP column, int rows, const Use& use) {
  const int type = Rf_xlength(column) == rows ? TYPEOF(column) : NILSXP;
  if (type == INTSXP || type == LGLSXP) {
    use(INTEGER(column));
  } else if (type == REALSXP && !Rf_inherits(column, "integer64")) {
    use(REAL(column));
  } else if (type == STRSXP) {
    use(STRING_PTR_RO(column));
  } else {
    return false;
  }
  return true;
}

// Few enough rows to stay in the cache. A fixed count lets the compiler vectorise the comparisons.
constexpr int kChunk = 2048;
using Changes = std::array<int, kChunk>;

template <typename T>
void mark_changes(const T* values, int count, int* __restrict changed) {
  const auto mark = [&](int i) { changed[i] |= static_cast<int>(values[i] != values[i - 1]); };
  if (count == kChunk) {
    for (int i = 0; i < kChunk; ++i) mark(i);
  } else {
    for (int i = 0; i < count; ++i) mark(i);
  }
}

// Calls visit(first row, count, changes) for the rows after the first, a chunk at a time, until it
// returns false. A row has changed if any key may differ from the row above.
template <typename Visit>
bool scan_changes(const Rcpp::List& keys, int rows, const Visit& visit) {
  Changes changes{};
  for (int first = 1, count = 0; first < rows; first += count) {
    count = std::min(kChunk, rows - first);
    changes.fill(0);
    const auto mark = [&](const auto* values) {
      mark_changes(values + first, count, changes.data());
    };
    for (SEXP key : keys) {
      if (!with_values(key, rows, mark)) changes.fill(1);
    }
    if (!visit(first, count, changes)) return false;
  }
  return true;
}

}  // namespace

// The rows, numbered from 1, at which a run starts.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_run_starts(const Rcpp::List& keys, int rows) {
  int runs = 1;
  scan_changes(keys, rows, [&](int, int count, const Changes& changes) {
    runs += static_cast<int>(std::count(changes.begin(), changes.begin() + count, 1));
    return true;
  });
  auto starts = fertilis::new_vector<Rcpp::IntegerVector>(runs);
  int* next = starts.begin();
  *next++ = 1;
  scan_changes(keys, rows, [&](int first, int count, const Changes& changes) {
    for (int i = 0; i < count; ++i) {
      if (changes[i] != 0) *next++ = first + i + 1;
    }
    return true;
  });
  return starts;
}

// Whether the numbers in `inner` rise from row to row within each run of the `outer` keys.
// [[Rcpp::export(rng = false)]]
bool cpp_rises_within_runs(SEXP inner, const Rcpp::List& outer, int rows) {
  bool rises = false;
  // Equal strings in two encodings have two addresses, so the order of addresses shows nothing.
  if (TYPEOF(inner) == STRSXP) return rises;
  with_values(inner, rows, [&](const auto* values) {
    rises = scan_changes(outer, rows, [&](int first, int count, const Changes& changes) {
      for (int row = first; row < first + count; ++row) {
        if (changes[row - first] == 0 && !(values[row] > values[row - 1])) return false;
      }
      return true;
    });
  });
  return rises;
}

// Whether all runs are of one length, and each column has the same values in every run.
// [[Rcpp::export(rng = false)]]
bool cpp_runs_repeat(const Rcpp::List& columns, const Rcpp::IntegerVector& run_starts, int rows) {
  const int runs = static_cast<int>(run_starts.size());
  const int size = rows / runs;
  const int* start = run_starts.begin();
  bool same = rows % runs == 0;
  for (int run = 0; same && run < runs; ++run) same = start[run] == run * size + 1;
  const auto compare = [&](const auto* values) {
    same = std::equal(values + size, values + rows, values);
  };
  for (SEXP column : columns) {
    if (!same || !with_values(column, rows, compare)) return false;
  }
  return same;
}
