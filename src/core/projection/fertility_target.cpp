#include "core/projection/fertility_target.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/status.h"

namespace fertilis {

inline double FertilityTarget::wanted(const Target& target) const {
  if (target.progress >= 1.0) return target.value;
  return first_value_ + target.progress * (target.value - first_value_);
}

// The TFR or NRR of the parts together: at each age, their rates weighted by their women.
inline double FertilityTarget::unscaled_rate(Span<Population> populations,
                                             Span<const Assumptions> assumed) const {
  const Assumptions& first = assumed[parts_[0]];
  const bool net = first.target.measure == Measure::nrr;
  if (parts_.size() == 1) {
    return net ? populations[parts_[0]].unscaled_nrr : populations[parts_[0]].unscaled_tfr;
  }
  double total = 0.0;
  for (int i = 0; i < first.rates.groups(); ++i) {
    double women = 0.0;
    double children = 0.0;
    for (const int part : parts_) {
      const VitalRates& rates = assumed[part].rates;
      const Cohorts& cohorts = populations[part].by_sex[0];
      const double years = i < rates.fertility.size()
                               ? populations[part].woman_years[i]
                               : 0.5 * rates.step * (cohorts.start[i] + cohorts.now[i]);
      women += years;
      children += years * (net ? rates.net_maternity(i) : rates.step * rates.fertility_at(i));
    }
    if (women > 0.0) total += children / women;
  }
  return total;
}

inline void FertilityTarget::set_scale(Span<Population> populations, double scale,
                                       bool missed) const {
  for (const int part : parts_) {
    populations[part].fertility_scale = scale;
    populations[part].outcome.target_missed = missed;
  }
}

void FertilityTarget::scale_rates(Span<Population> populations, Span<const Assumptions> assumed,
                                  bool first_step) {
  const Target& target = assumed[parts_[0]].target;
  if (target.measure == Measure::growth_rate) return;
  const double unscaled = unscaled_rate(populations, assumed);
  if (first_step) first_value_ = unscaled;
  if (!target.active) return;
  const double scale = wanted(target) == 0.0 ? 0.0 : ratio(wanted(target), unscaled);
  const bool possible = std::isfinite(scale);
  set_scale(populations, possible ? scale : 0.0, !possible);
}

// Newton's method, with the slope that the total has when no newborn leaves. That is the steepest
// that it can be, so the scale does not overshoot.
bool FertilityTarget::settle_growth(Span<Population> populations, Span<const Assumptions> assumed,
                                    bool first_step, int tries) {
  constexpr double kCloseEnough = 1e-13;
  const Assumptions& first = assumed[parts_[0]];
  if (first.target.measure != Measure::growth_rate) return true;
  double before = 0.0;
  double after = 0.0;
  double slope = 0.0;
  for (const int part : parts_) {
    const Population& population = populations[part];
    const VitalRates& rates = assumed[part].rates;
    before += population.headcount.total();
    after += population.total_at_end();
    for (int sex = 0; sex < population.sexes(); ++sex) {
      slope += population.unscaled_births * rates.share_of_births(sex) * rates.survival[sex][0];
    }
  }
  if (first_step && tries == 1) first_value_ = std::log(after / before) / first.rates.step;
  if (!first.target.active) return true;
  const double miss = before * std::exp(wanted(first.target) * first.rates.step) - after;
  const double scale = populations[parts_[0]].fertility_scale;
  const bool met = std::abs(miss) <= kCloseEnough * after;
  const double next =
      slope > 0.0 && std::isfinite(miss) ? std::max(scale + miss / slope, 0.0) : 0.0;
  const bool settled = met || next == scale || tries >= kMostTries;
  set_scale(populations, settled ? scale : next, !met);
  return settled;
}

}  // namespace fertilis
