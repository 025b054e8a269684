#ifndef FERTILIS_CORE_MORTALITY_OLD_AGES_H
#define FERTILIS_CORE_MORTALITY_OLD_AGES_H

#include "core/mortality/kannisto.h"
#include "core/mortality/life_table.h"

// The end of a life table: ages that lack a rate, and the ages inside an open group.
namespace fertilis {

// How much of a table can stand as it is given.
struct LastAges {
  int own_groups = 0;   // the groups after these need rates; all of them, if none can be had
  bool stated = false;  // whether the table's own ex or Tx says how long people live in the rest
  Kannisto curve;       // fitted only where some groups need rates
};

LastAges examine_last_ages(const Mortality& given);

// About the share of those who enter group `from` who reach group `to`. Unknown rates count as
// zero.
double rough_survival(const Mortality& given, int from, int to);

// The curve that the first `own_groups` of a table lead to.
Kannisto fit_old_ages(const Mortality& given, int own_groups);

// The storage that a Mortality views. `mx` must be there, even if all of it is missing.
struct MortalityColumns {
  Output mx;
  Output qx;
  Output ax;
  Output lx;
  Output Lx;
};

// Rewrites the groups that need rates, so that fill_life_table() can complete `given`.
void fill_last_ages(const Mortality& given, const LastAges& ages, const MortalityColumns& columns);

// The years lived at each single age from the start of the open group of `table`, which is the life
// table of `given`. The last cell is open. They follow a curve that joins the closed groups, and
// add up to the open group's Lx.
Status split_open_group(const Mortality& given, const LifeTable& table, Output person_years);

// The death rates of the same ages as `given` up to its open group, and then of groups of the given
// widths, in which life expectancy is that of the open group. `curve` may be undefined.
Status extend_rates(const Mortality& given, Kannisto curve, Values age, Values width, Output mx);

}  // namespace fertilis

#endif
