#include "core/estimation/birth_counts.h"

#include <algorithm>

#include "core/numeric/status.h"

namespace fertilis {
namespace {

// The share of an age group that lies within ages 15 to 49.
double share_of_childbearing_age(double age, double width) {
  return std::max(0.0, std::min(age + width, 50.0) - std::max(age, 15.0)) / width;
}

}  // namespace

BirthSummary summarise_births(const BirthCounts& counts) {
  BirthSummary summary;
  double women = 0.0;
  for (int group = 0; group < counts.size(); ++group) {
    const double births = counts.births[group];
    const double share = share_of_childbearing_age(counts.age[group], counts.width[group]);
    // The few women of a very old age would otherwise set the largest step.
    if (share == 0.0 && births == 0.0) continue;
    const double step = ratio(counts.width[group], counts.exposure[group]);
    summary.births += births;
    summary.tfr += step * births;
    summary.tfr_variance += step * step * births;
    summary.largest_step = std::max(summary.largest_step, step);
    women += share * counts.exposure[group];
  }
  summary.gfr = ratio(summary.births, women);
  return summary;
}

BirthChange decompose_change(const BirthCounts& before, const BirthCounts& after, int group) {
  const double change = after.births[group] - before.births[group];
  const double women_before = before.exposure[group];
  const double women_after = after.exposure[group];
  // Without women in one of the years there are no two rates to compare.
  if (women_before == 0.0 || women_after == 0.0) return {0.0, change};
  const double rate_before = before.births[group] / women_before;
  const double rate_after = after.births[group] / women_after;
  return {(rate_after - rate_before) * 0.5 * (women_before + women_after),
          (women_after - women_before) * 0.5 * (rate_before + rate_after)};
}

}  // namespace fertilis
