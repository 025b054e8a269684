#ifndef FERTILIS_CORE_ESTIMATION_AREA_PRIOR_H
#define FERTILIS_CORE_ESTIMATION_AREA_PRIOR_H

#include "core/fertility/calibrated_prior.h"

// What the world's recent schedules are like, in the logs of single-year rates.
namespace fertilis {

inline constexpr int kShapeCount = 6;

// The mean share of each age in total fertility.
extern const AgeProfile kWorldLogShares;

// The leading ways in which schedules differ in shape, each one standard deviation long.
extern const std::array<AgeProfile, kShapeCount> kWorldShapes;

// The standard deviation of what those leave unexplained.
extern const AgeProfile kWorldRoughness;

}  // namespace fertilis

#endif
