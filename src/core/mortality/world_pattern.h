#ifndef FERTILIS_CORE_MORTALITY_WORLD_PATTERN_H
#define FERTILIS_CORE_MORTALITY_WORLD_PATTERN_H

#include <array>
#include <cstdint>

// How the world's death rates fall as life expectancy rises.
namespace fertilis {

inline constexpr int kPatternAges = 22;  // 0, 1-4, 5-9, ..., 95-99 and 100+
inline constexpr double kPatternOpenAge = 100.0;

inline constexpr int kPatternLevels = 15;  // life expectancies of 30, 35, ..., 100
inline constexpr double kFirstPatternLevel = 30.0;
inline constexpr double kPatternLevelStep = 5.0;

// The fall in the log of each rate since the first level, in thousandths: by sex, level and age.
using PatternOfSex = std::array<std::array<std::int16_t, kPatternAges>, kPatternLevels>;
extern const std::array<PatternOfSex, 3> kWorldPattern;

}  // namespace fertilis

#endif
