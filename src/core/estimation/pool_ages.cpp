#include "core/estimation/pool_ages.h"

#include <algorithm>
#include <cmath>

#include "core/estimation/area_prior.h"
#include "core/estimation/standard_schedule.h"

namespace fertilis {
namespace {

constexpr int kSwellingYears = 3;

}  // namespace

void PoolAges::include(const BirthCounts& counts) {
  for (int group = 0; group < counts.size(); ++group) {
    const std::pair ages(counts.age[group], counts.width[group]);
    const auto place = std::lower_bound(groups_.begin(), groups_.end(), ages);
    if (place == groups_.end() || *place != ages) groups_.insert(place, ages);
  }
}

std::vector<int> PoolAges::positions(const BirthCounts& counts) const {
  std::vector<int> found(counts.size());
  for (int group = 0, at = 0; group < counts.size(); ++group) {
    while (groups_[at] != std::pair(counts.age[group], counts.width[group])) ++at;
    found[group] = at;
  }
  return found;
}

// A change in the log rate of one age moves that of its group by the age's share of the births.
template <typename Value>
SmallMatrix PoolAges::group_means(int columns, const Value& value) const {
  static const StandardSchedule world;
  SmallMatrix means(size(), columns);
  for (int group = 0; group < size(); ++group) {
    const auto [first, width] = groups_[group];
    const double total = width * world.mean_rate(first, width);
    for (int age = static_cast<int>(first); age < first + width; ++age) {
      for (int k = 0; k < columns; ++k) means[group][k] += world.rate(age) / total * value(k, age);
    }
  }
  return means;
}

SmallMatrix PoolAges::shapes() const {
  return group_means(kShapeCount, [](int k, int age) { return profile_at(kWorldShapes[k], age); });
}

SmallMatrix PoolAges::swellings() const {
  return group_means((kPriorLastAge - kPriorFirstAge) / kSwellingYears + 1, [](int k, int age) {
    const double distance = static_cast<double>(age - kPriorFirstAge) / kSwellingYears - k;
    return profile_at(kWorldRoughness, age) * std::exp(-0.5 * distance * distance);
  });
}

std::vector<double> PoolAges::roughness() const {
  const SmallMatrix sizes =
      group_means(1, [](int, int age) { return profile_at(kWorldRoughness, age); });
  std::vector<double> variances(size());
  for (int group = 0; group < size(); ++group) {
    variances[group] = sizes[group][0] * sizes[group][0] / groups_[group].second;
  }
  return variances;
}

}  // namespace fertilis
