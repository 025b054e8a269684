#ifndef FERTILIS_MORTALITY_BLOCKS_H
#define FERTILIS_MORTALITY_BLOCKS_H

#include "core/mortality/mortality.h"
#include "table_blocks.h"

namespace fertilis {

// What R's life_table_blocks() prepares. mortality[i] is what is known of life table i.
class MortalityBlocks {
 public:
  explicit MortalityBlocks(const Rcpp::List& blocks);
  int size() const { return offsets_.size() - 1; }
  int groups(int i) const { return offsets_[i + 1] - offsets_[i]; }
  int first_row(int i) const { return offsets_[i]; }
  Mortality operator[](int i) const;

 private:
  Span<const int> offsets_;
  Span<const int> sex_;
  Mortality all_;
};

// Views of a vector in a list, which must have the type already: a converted copy would not last.
// An element that is absent gives an empty view.
Span<const int> integers_in(const Rcpp::List& list, const char* name);
Values doubles_in(const Rcpp::List& list, const char* name);

}  // namespace fertilis

#endif
