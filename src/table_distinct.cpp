// Numbers the distinct rows of a table by their bits.
#include <Rcpp/Lightest>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "new_vector.h"

namespace {

// The bits of a vector of logicals, integers, doubles or strings.
class ColumnBits {
 public:
  explicit ColumnBits(SEXP column) {
    if (TYPEOF(column) == REALSXP) {
      doubles_ = REAL(column);
    } else if (TYPEOF(column) == STRSXP) {
      strings_ = STRING_PTR_RO(column);
    } else {
      integers_ = INTEGER(column);
    }
  }

  std::uint64_t operator[](int row) const {
    if (integers_ != nullptr) return static_cast<std::uint32_t>(integers_[row]);
    if (strings_ != nullptr) return reinterpret_cast<std::uintptr_t>(strings_[row]);
    std::uint64_t bits = 0;
    std::memcpy(&bits, doubles_ + row, sizeof bits);
    return bits;
  }

 private:
  const int* integers_ = nullptr;
  const double* doubles_ = nullptr;
  const SEXP* strings_ = nullptr;
};

// A hash table of the rows seen so far. Their bits are kept side by side, since looking back into a
// long table would miss the cache at every row.
class RowNumbers {
 public:
  RowNumbers(const Rcpp::List& keys, int rows)
      : rows_(rows), slots_(std::size_t{1} << kFirstBits, 0) {
    for (SEXP key : keys) columns_.emplace_back(key);
  }

  const std::vector<int>& first_rows() const { return first_rows_; }

  bool is(int number, int row) const {
    const std::uint64_t* bits = bits_of(number);
    for (const ColumnBits& column : columns_) {
      if (column[row] != *bits++) return false;
    }
    return true;
  }

  // The row's number, from 1: a new one if it has not been seen.
  int find(int row) {
    // In a shuffled table each row would otherwise wait for memory twice.
    constexpr int kAhead = 16;
    if (rows_ - row > 2 * kAhead) {
      __builtin_prefetch(&slots_[home_of(row + 2 * kAhead)]);
      const int coming = slots_[home_of(row + kAhead)];
      if (coming != 0) __builtin_prefetch(bits_of(coming));
    }
    std::size_t slot = home_of(row);
    for (; slots_[slot] != 0; slot = after(slot)) {
      if (is(slots_[slot], row)) return slots_[slot];
    }
    for (const ColumnBits& column : columns_) bits_.push_back(column[row]);
    first_rows_.push_back(row + 1);
    const int number = slots_[slot] = static_cast<int>(first_rows_.size());
    if (2 * first_rows_.size() > slots_.size()) grow();
    return number;
  }

 private:
  static constexpr unsigned kFirstBits = 6;

  const std::uint64_t* bits_of(int number) const {
    return bits_.data() + columns_.size() * (number - 1);
  }

  template <typename Bits>
  std::size_t home(const Bits& bits) const {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15ULL;
    std::uint64_t mixed = 0;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      mixed = (mixed ^ bits(j)) * kGoldenRatio;
      mixed ^= mixed >> 32U;
    }
    return mixed * kGoldenRatio >> shift_;
  }

  std::size_t home_of(int row) const {
    return home([&](std::size_t j) { return columns_[j][row]; });
  }

  std::size_t after(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }

  void grow() {
    shift_ -= 2;
    slots_.assign(4 * slots_.size(), 0);
    for (int number = 1; number <= static_cast<int>(first_rows_.size()); ++number) {
      std::size_t slot = home([&](std::size_t j) { return bits_of(number)[j]; });
      while (slots_[slot] != 0) slot = after(slot);
      slots_[slot] = number;
    }
  }

  int rows_;
  std::vector<ColumnBits> columns_;
  std::vector<std::uint64_t> bits_;
  std::vector<int> first_rows_;
  std::vector<int> slots_;
  unsigned shift_ = 64 - kFirstBits;
};

}  // namespace

// Numbers the rows of `keys` from 1 (`id`), and gives the `first` row, from 1, of each number.
// Draws and ages repeat their rows in one order, so the last row's number and the next are tried
// first.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distinct_rows(const Rcpp::List& keys, int rows) {
  RowNumbers numbers(keys, rows);
  auto ids = fertilis::new_vector<Rcpp::IntegerVector>(rows);
  int* const id = ids.begin();
  int number = 0;
  bool in_order = false;
  for (int row = 0; row < rows; ++row) {
    const int last = number;
    const int known = static_cast<int>(numbers.first_rows().size());
    if (in_order && last < known && numbers.is(last + 1, row)) {
      ++number;
    } else if (!in_order || !numbers.is(last, row)) {
      number = numbers.find(row);
      in_order = number == last || number == last + 1;
    }
    id[row] = number;
  }
  ids.attr("n") = static_cast<int>(numbers.first_rows().size());
  return Rcpp::List::create(Rcpp::Named("id") = ids, Rcpp::Named("first") = numbers.first_rows());
}
