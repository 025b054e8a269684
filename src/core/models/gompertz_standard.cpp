#include "core/models/gompertz_standard.h"

#include <algorithm>
#include <array>

namespace fertilis {
namespace {

constexpr double kFirstAge = 11.0;

// Ages 15, 20, ..., 45 are from Booth (1984), Population Studies 38(3), 495-506. The others are
// from Zaba (1981), Use of the Relational Gompertz Model in Analysing Fertility Data Collected in
// Retrospective Surveys, whose version raises fertility a little before age 16.
constexpr std::array<double, 39> kWholeYears = {
    -3.1709, -2.7426, -2.3685, -2.0408, -1.77306, -1.4929, -1.2506, -1.0448, -0.8593, -0.6913,
    -0.5333, -0.3852, -0.2442, -0.1078, 0.02564,  0.1585,  0.2915,  0.4252,  0.561,   0.7,
    0.8427,  0.9901,  1.1441,  1.3063,  1.47872,  1.6643,  1.866,   2.0889,  2.3399,  2.62602,
    2.955,   3.3287,  3.7598,  4.255,   4.8097,   5.4131,  6.1286,  7.0702,  8.6484};

constexpr int kLastKnot = 2 * (static_cast<int>(kWholeYears.size()) - 1);

// Knots are half a year apart. Zaba's half-year values are the means of their neighbours.
double knot_value(int knot) { return 0.5 * (kWholeYears[knot / 2] + kWholeYears[(knot + 1) / 2]); }

// The harmonic mean of the rises on either side keeps a cubic through the knots monotone.
double knot_slope(int knot) {
  const auto rise = [](int from) {
    from = std::clamp(from, 0, kLastKnot - 1);
    return knot_value(from + 1) - knot_value(from);
  };
  return 2.0 / (1.0 / rise(knot - 1) + 1.0 / rise(knot));
}

}  // namespace

double standard_gompit(double exact_age) {
  const double place = 2.0 * (exact_age - kFirstAge);
  if (!(place > 0.0)) return knot_value(0) + place * knot_slope(0);
  if (place >= kLastKnot) {
    return knot_value(kLastKnot) + (place - kLastKnot) * knot_slope(kLastKnot);
  }
  const int knot = static_cast<int>(place);
  const double t = place - knot;
  const double rise = knot_value(knot + 1) - knot_value(knot);
  const double bend = (1.0 - t) * (knot_slope(knot) - rise) - t * (knot_slope(knot + 1) - rise);
  return knot_value(knot) + t * (rise + (1.0 - t) * bend);
}

}  // namespace fertilis
