#include "core/fertility/schedule_summary.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/status.h"

namespace fertilis {
namespace {

double median_age(const Schedule& schedule, double tfr) {
  double remaining = 0.5 * tfr;
  for (int i = 0; i < schedule.size(); ++i) {
    const double births = schedule.rate[i] * schedule.width[i];
    if (births > 0.0 && births >= remaining) return schedule.age[i] + remaining / schedule.rate[i];
    remaining -= births;
  }
  return kUndefined;
}

// The integral of cumulative fertility up to an exact age.
double child_years(const Schedule& schedule, double exact_age) {
  double total = 0.0;
  for (int i = 0; i < schedule.size() && schedule.age[i] < exact_age; ++i) {
    const double since_start = exact_age - schedule.age[i];
    const double exposed = std::min(schedule.width[i], since_start);
    total += schedule.rate[i] * exposed * (since_start - 0.5 * exposed);
  }
  return total;
}

}  // namespace

double mean_parity(const Schedule& schedule, double from_age, double to_age) {
  return (child_years(schedule, to_age) - child_years(schedule, from_age)) / (to_age - from_age);
}

ScheduleSummary summarise_schedule(const Schedule& schedule) {
  ScheduleSummary summary{};
  summary.tfr = total_fertility(schedule);

  double age_total = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    age_total += schedule.rate[i] * schedule.width[i] * schedule.midpoint(i);
  }
  summary.mean_age = ratio(age_total, summary.tfr);

  double squares = 0.0;
  double cubes = 0.0;
  for (int i = 0; i < schedule.size(); ++i) {
    const double width = schedule.width[i];
    const double deviation = schedule.midpoint(i) - summary.mean_age;
    const double sheppard = width * width / 12.0;
    squares += schedule.rate[i] * width * (deviation * deviation - sheppard);
    cubes += schedule.rate[i] * width * deviation * deviation * deviation;
  }
  summary.sd_age = squares > 0.0 ? std::sqrt(squares / summary.tfr) : kUndefined;
  summary.skewness = ratio(cubes, squares * summary.sd_age);
  summary.median_age = median_age(schedule, summary.tfr);

  const auto before = [&](double age) { return cumulative_fertility(schedule, age); };
  summary.r1 = ratio(before(20) - before(15), before(25) - before(20));
  const double parity_20_24 = mean_parity(schedule, 20, 25);
  summary.par1 = ratio(mean_parity(schedule, 15, 20), parity_20_24);
  summary.par2 = ratio(parity_20_24, mean_parity(schedule, 25, 30));
  summary.p1 = ratio(before(25), summary.tfr);
  summary.p3 = ratio(summary.tfr - before(35), summary.tfr);
  return summary;
}

}  // namespace fertilis
