#include "core/models/coale_mcneil.h"

#include <array>
#include <cmath>
#include <vector>

namespace fertilis {
namespace {

// g(x) = kHeight * exp(-kDecay * (x - kCentre) - w), where w = exp(-kOnset * (x - kCentre)).
constexpr double kHeight = 0.19465;
constexpr double kDecay = 0.174;
constexpr double kOnset = 0.2881;
constexpr double kCentre = 6.06;
constexpr double kPower = kDecay / kOnset;

// The marriages still to come after x, a lower incomplete gamma function of w, and the integral of
// that from x on. Since w is below 6, the series of both lose under two digits.
Nuptiality still_to_come(double x) {
  const double w = std::exp(-kOnset * (x - kCentre));
  double term = kHeight * std::pow(w, kPower);
  Nuptiality rest = {term * std::exp(-w), 0.0, 0.0};
  for (int n = 0; n < 45; ++n) {
    const double decay = kOnset * (kPower + n);
    rest.ever_married += term / decay;
    rest.years_married += term / (decay * decay);
    term *= -w / (n + 1);
  }
  return rest;
}

constexpr double kCellsPerYear = 8.0;
constexpr int kCells = 1600;  // By the last, no marriages are left to double precision.
using Quintic = std::array<double, 6>;

// In each cell, the polynomial that has the value and two derivatives of years_married at both
// ends. One more cell, a straight line, serves all that lies beyond.
std::vector<Quintic> tabulate() {
  constexpr double kStep = 1.0 / kCellsPerYear;
  std::vector<Quintic> cells(kCells + 1);
  Nuptiality left = standard_nuptiality(0.0);
  for (int i = 0; i < kCells; ++i) {
    const Nuptiality right = standard_nuptiality((i + 1) * kStep);
    const double linear = left.ever_married * kStep;
    const double square = 0.5 * left.first_marriages * kStep * kStep;
    const double value = right.years_married - left.years_married - linear - square;
    const double slope = right.ever_married * kStep - linear - 2.0 * square;
    const double bend = 0.5 * right.first_marriages * kStep * kStep - square;
    cells[i] = {left.years_married,
                linear,
                square,
                10.0 * value - 4.0 * slope + bend,
                -15.0 * value + 7.0 * slope - 2.0 * bend,
                6.0 * value - 3.0 * slope + bend};
    left = right;
  }
  cells.back() = {left.years_married, left.ever_married * kStep};
  return cells;
}

const Quintic* table() {
  static const std::vector<Quintic> cells = tabulate();
  return cells.data();
}

inline Nuptiality interpolate(const Quintic* cells, double x) {
  const double place = x * kCellsPerYear;
  if (!(place > 0.0)) return {0.0, 0.0, 0.0};
  const int cell = place < kCells ? static_cast<int>(place) : kCells;
  const double t = place - cell;
  const Quintic& c = cells[cell];
  const double bend = 2.0 * c[2] + t * (6.0 * c[3] + t * (12.0 * c[4] + t * 20.0 * c[5]));
  const double slope =
      c[1] + t * (2.0 * c[2] + t * (3.0 * c[3] + t * (4.0 * c[4] + t * 5.0 * c[5])));
  const double value = c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * (c[4] + t * c[5]))));
  return {bend * kCellsPerYear * kCellsPerYear, slope * kCellsPerYear, value};
}

}  // namespace

Nuptiality standard_nuptiality(double x) {
  if (x < 0.0) return {0.0, 0.0, 0.0};
  static const Nuptiality all = still_to_come(0.0);
  const Nuptiality rest = still_to_come(x);
  return {rest.first_marriages, all.ever_married - rest.ever_married,
          all.ever_married * x - (all.years_married - rest.years_married)};
}

Nuptiality tabulated_nuptiality(double x) { return interpolate(table(), x); }

void tabulated_nuptiality(double years_since_start, double pace, Output ever_married,
                          Output years_married) {
  const Quintic* cells = table();
  for (int i = 0; i < ever_married.size(); ++i) {
    const Nuptiality found = interpolate(cells, (years_since_start + i) * pace);
    ever_married[i] = found.ever_married;
    years_married[i] = found.years_married;
  }
}

}  // namespace fertilis
