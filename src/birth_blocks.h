#ifndef FERTILIS_BIRTH_BLOCKS_H
#define FERTILIS_BIRTH_BLOCKS_H

#include "core/estimation/birth_counts.h"
#include "table_blocks.h"

namespace fertilis {

// The blocks that R's birth_blocks() makes.
class BirthBlocks {
 public:
  explicit BirthBlocks(const Rcpp::List& blocks)
      : age_(blocks, "age"),
        width_(blocks, "width"),
        births_(blocks, "births"),
        exposure_(blocks, "exposure") {}
  int size() const { return births_.size(); }
  BirthCounts operator[](int i) const { return {age_[i], width_[i], births_[i], exposure_[i]}; }

 private:
  BlockColumn age_;
  BlockColumn width_;
  BlockColumn births_;
  BlockColumn exposure_;
};

inline bool has_missing(const BirthCounts& counts) {
  return has_missing(counts.births) || has_missing(counts.exposure);
}

}  // namespace fertilis

#endif
