#ifndef FERTILIS_CORE_FERTILITY_CALIBRATED_PRIOR_H
#define FERTILIS_CORE_FERTILITY_CALIBRATED_PRIOR_H

#include <array>
#include <cstdint>

// What fertility schedules look like: a mixture of Gaussians for the logs of single-year rates.
namespace fertilis {

inline constexpr int kPriorFirstAge = 10;
inline constexpr int kPriorLastAge = 55;
inline constexpr int kPriorRank = 8;
inline constexpr int kFamilyCount = 7;

// A value for each age, in thousandths.
using AgeProfile = std::array<std::int16_t, kPriorLastAge - kPriorFirstAge + 1>;

struct ScheduleFamily {
  double roughness;  // The size of the smooth departures that the loadings do not describe.
  AgeProfile mean;
  std::array<AgeProfile, kPriorRank> loadings;
};

// The mean schedule, relative to its peak.
extern const AgeProfile kTypicalLogRates;

extern const std::array<ScheduleFamily, kFamilyCount> kScheduleFamilies;

}  // namespace fertilis

#endif
