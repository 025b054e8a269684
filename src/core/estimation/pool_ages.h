#ifndef FERTILIS_CORE_ESTIMATION_POOL_AGES_H
#define FERTILIS_CORE_ESTIMATION_POOL_AGES_H

#include <utility>
#include <vector>

#include "core/estimation/birth_counts.h"
#include "core/numeric/small_matrix.h"

namespace fertilis {

// Every age group that some area of a pool has, and the world's experience of each. Groups overlap
// where areas are grouped in different ways.
class PoolAges {
 public:
  // Adds the groups that are new.
  void include(const BirthCounts& counts);

  int size() const { return static_cast<int>(groups_.size()); }

  // Where each of an area's groups stands among those of the pool.
  std::vector<int> positions(const BirthCounts& counts) const;

  // A row for each group, and a column for each of the world's ways of differing in shape.
  SmallMatrix shapes() const;

  // As shapes(), for local swellings a few years wide.
  SmallMatrix swellings() const;

  // The variance of what the shapes leave unexplained in each group.
  std::vector<double> roughness() const;

 private:
  template <typename Value>
  SmallMatrix group_means(int columns, const Value& value) const;

  std::vector<std::pair<double, double>> groups_;  // Age and width, in order.
};

}  // namespace fertilis

#endif
