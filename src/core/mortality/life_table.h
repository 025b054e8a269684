#ifndef FERTILIS_CORE_MORTALITY_LIFE_TABLE_H
#define FERTILIS_CORE_MORTALITY_LIFE_TABLE_H

#include <cstddef>
#include <vector>

#include "core/mortality/mortality.h"
#include "core/numeric/status.h"

namespace fertilis {

struct LifeTable {
  Output mx;
  Output qx;
  Output ax;
  Output lx;
  Output dx;
  Output Lx;
  Output Tx;
  Output ex;
};

// Completes a life table from whichever columns are known. The status is
//   infeasible  if person-years contradict survivors, or nobody ever dies
//   adjusted    if mx disagrees with the columns that take precedence over it
//   on_bound    if a given ax would make qx exceed 1, and was replaced
Status fill_life_table(const Mortality& given, double radix, const LifeTable& table);

// Survivors at the first age in the unit of the given lx or Lx; undefined without either.
double given_radix(const Mortality& given);

// The births behind a column of survivors: the power of ten nearest to its first value.
double births_behind(double survivors);

// A life table with storage of its own.
class OwnedLifeTable {
 public:
  explicit OwnedLifeTable(int groups) : groups_(groups), cells_(std::size_t{8} * groups) {}
  LifeTable columns();

 private:
  int groups_;
  std::vector<double> cells_;
};

}  // namespace fertilis

#endif
