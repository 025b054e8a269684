#include "core/estimation/standard_schedule.h"

#include <algorithm>
#include <cmath>

#include "core/estimation/area_prior.h"

namespace fertilis {
namespace {

constexpr int kAgeCount = 100;
constexpr double kWorldTfr = 2.2;
// The fall in the log rate for each year beyond the ages of the prior.
constexpr double kTailSlope = 0.4;

}  // namespace

double profile_at(const AgeProfile& profile, int age) {
  return 1e-3 * profile[std::clamp(age, kPriorFirstAge, kPriorLastAge) - kPriorFirstAge];
}

StandardSchedule::StandardSchedule() : rates_(kAgeCount) {
  for (int age = 0; age < kAgeCount; ++age) {
    const int beyond = std::abs(age - std::clamp(age, kPriorFirstAge, kPriorLastAge));
    rates_[age] = kWorldTfr * std::exp(profile_at(kWorldLogShares, age) - kTailSlope * beyond);
  }
}

StandardSchedule::StandardSchedule(const Schedule& single_years) : rates_(kAgeCount) {
  static const StandardSchedule world;
  for (int age = 0; age < kAgeCount; ++age) {
    int distance = kAgeCount * kAgeCount;
    for (int year = 0; year < single_years.size(); ++year) {
      const int other = single_years.first_age() + year;
      if (single_years.rate[year] <= 0.0 || std::abs(other - age) >= distance) continue;
      distance = std::abs(other - age);
      rates_[age] = single_years.rate[year] * (world.rate(age) / world.rate(other));
    }
  }
}

double StandardSchedule::rate(int age) const { return rates_[std::clamp(age, 0, kAgeCount - 1)]; }

double StandardSchedule::mean_rate(double age, double width) const {
  if (width == 1.0) return rate(static_cast<int>(age));
  double total = 0.0;
  for (int year = 0; year < width; ++year) total += rate(static_cast<int>(age) + year);
  return total / width;
}

double StandardSchedule::births(const BirthCounts& counts) const {
  double total = 0.0;
  for (int group = 0; group < counts.size(); ++group) {
    total += counts.exposure[group] * mean_rate(counts.age[group], counts.width[group]);
  }
  return total;
}

std::vector<double> births_with_prior(const BirthCounts& counts, const StandardSchedule& standard) {
  std::vector<double> births(counts.births.begin(), counts.births.end());
  const double total = standard.births(counts);
  for (int group = 0; total > 0.0 && group < counts.size(); ++group) {
    const double rate = standard.mean_rate(counts.age[group], counts.width[group]);
    births[group] += kJeffreysBirths * counts.exposure[group] * rate / total;
  }
  return births;
}

}  // namespace fertilis
