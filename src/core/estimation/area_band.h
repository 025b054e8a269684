#ifndef FERTILIS_CORE_ESTIMATION_AREA_BAND_H
#define FERTILIS_CORE_ESTIMATION_AREA_BAND_H

#include <vector>

#include "core/estimation/area_model.h"
#include "core/estimation/area_variation.h"
#include "core/estimation/common_schedule.h"

namespace fertilis {

// One area of a pool, with a value for each of the pool's age groups. It has no births and no
// exposure in those that are not its own.
struct PooledArea {
  Output births;
  Output standard_births;  // Those that it would have at the standard's rates.
  Output log_ratio;        // The log of its mean rate over the standard's.
  Output variance;         // Of its log rate.
  double spread = 1.0;     // Its variances over those of a typical area.

  // Writes the births expected at its present rates.
  void expect_births(Output expected) const;
};

// Areas of like size and the same age groups. Each is fitted by itself, but whatever needs a matrix
// of ages by ages is worked out once, for their mean.
class AreaBand {
 public:
  explicit AreaBand(Span<PooledArea> areas);

  // Takes each area one step towards its posterior, and sums up what they show.
  void improve(const AreaModel& model, Values common);

  // Allows for the last change in the common schedule, and for what is still unknown of it.
  void follow(const AreaModel& model, const CommonSchedule& common);

  // Works out the areas' variances anew under another model, and leaves their rates.
  void set_variances(const AreaModel& model);

  // The root mean square of the last step's changes, in standard deviations.
  double movement() const { return movement_; }

  // Of the log likelihood, for the common schedule.
  Values slope() const { return slope_; }
  SmallMatrix information(const AreaModel& model) const;

  const VariationEvidence& evidence() const { return evidence_; }

 private:
  struct Work;
  void improve_area(PooledArea& area, Values common, Work& work);
  AreaPosterior mean_posterior(const AreaModel& model) const;

  Span<PooledArea> areas_;
  std::vector<double> mean_births_;
  double mean_spread_ = 1.0;
  std::vector<double> shift_;            // What its last change adds to their log rates.
  std::vector<double> common_variance_;  // What the common schedule adds to an area's variances.
  std::vector<double> slope_;
  VariationEvidence evidence_;
  double movement_ = 0.0;
};

}  // namespace fertilis

#endif
