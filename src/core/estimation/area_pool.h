#ifndef FERTILIS_CORE_ESTIMATION_AREA_POOL_H
#define FERTILIS_CORE_ESTIMATION_AREA_POOL_H

#include <functional>
#include <vector>

#include "core/estimation/area_band.h"
#include "core/estimation/area_estimate.h"
#include "core/estimation/common_schedule.h"
#include "core/estimation/standard_schedule.h"
#include "core/numeric/status.h"

namespace fertilis {

struct AreaInput {
  BirthCounts counts;
  const StandardSchedule* standard;
};

// Calls a function for 0 to count - 1, on threads or not.
using Loop = std::function<void(int count, const std::function<void(int)>& body)>;

// Areas whose rates are estimated together. Births are Poisson counts, with
//   log rate = log standard + the common schedule + the area's departure.
// The posterior is the normal distribution nearest to the true one (variational Bayes), at the most
// probable variances.
class AreaPool {
 public:
  // The results do not depend on the order of the areas. Some must have exposure.
  AreaPool(std::vector<AreaInput> inputs, bool chosen_standard);
  AreaPool(const AreaPool&) = delete;
  AreaPool& operator=(const AreaPool&) = delete;

  Status fit(const Loop& loop);

  // `area` counts in the order of the inputs.
  AreaEstimate estimate(int area) const;

  // The errors in the common schedule that the areas share: a row for each draw.
  SmallMatrix draw_common(int draws, const RandomStream& random) const;

  // Writes the area's rates for one draw after another.
  void draw(int area, const SmallMatrix& common, const RandomStream& random, Output rates) const;

 private:
  void sort_into_bands();
  void lay_out_areas();
  void start_from_crude_rates(bool chosen_standard);
  void improve_common(const std::vector<AreaBand>& bands, const AreaModel& model, double stride);

  std::vector<AreaInput> inputs_;
  std::vector<int> places_;  // Of each input among the areas.
  SmallMatrix cells_;        // What the areas are views of.
  std::vector<PooledArea> areas_;
  std::vector<int> band_starts_;
  PoolAges ages_;
  CommonSchedule common_;
  AreaModel model_;
};

}  // namespace fertilis

#endif
