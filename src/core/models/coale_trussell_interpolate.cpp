#include "core/models/coale_trussell_interpolate.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fertilis {
namespace {

constexpr double kLargestMiss = 0.005;
constexpr double kRounding = 1e-12;
constexpr double kFar = std::numeric_limits<double>::infinity();

// The rows at one corner with the nearest R1 and the next nearest; -1 if it has none.
std::array<int, 2> nearest_rows(const TabulatedMoments& tables, double mean_age, double sd_age,
                                double r1) {
  const auto gap = [&](int row) { return row < 0 ? kFar : std::abs(tables.r1[row] - r1); };
  std::array<int, 2> rows = {-1, -1};
  for (int row = 0; row < tables.r1.size(); ++row) {
    if (tables.mean_age[row] != mean_age || tables.sd_age[row] != sd_age) continue;
    if (gap(row) < gap(rows[1])) rows[1] = row;
    if (gap(rows[1]) < gap(rows[0])) std::swap(rows[0], rows[1]);
  }
  return {rows[0], rows[1] < 0 ? rows[0] : rows[1]};
}

struct Triangle {
  std::array<std::array<int, 2>, 3> rows{};
  std::array<double, 3> weights{};
  double distance = kFar;  // The weighted mean distance of the corners' R1 from that wanted.
};

// means and sds hold the value at position 0, then the other.
Triangle triangle_at(const TabulatedMoments& tables, std::array<double, 2> means,
                     std::array<double, 2> sds, double mean_age, double sd_age, double r1) {
  const double by_mean = std::abs(mean_age - means[0]);
  // The paper's note 1: mixing two means adds to the variance.
  const double variance = sd_age * sd_age - by_mean * (1.0 - by_mean);
  const double by_sd = (variance - sds[0] * sds[0]) / (sds[1] * sds[1] - sds[0] * sds[0]);
  Triangle triangle;
  triangle.weights = {1.0 - by_mean - by_sd, by_mean, by_sd};
  triangle.rows = {nearest_rows(tables, means[0], sds[0], r1),
                   nearest_rows(tables, means[1], sds[0], r1),
                   nearest_rows(tables, means[0], sds[1], r1)};
  triangle.distance = 0.0;
  for (int i = 0; i < 3; ++i) {
    if (triangle.weights[i] < -kRounding || triangle.rows[i][0] < 0) return {};
    triangle.weights[i] = std::max(0.0, triangle.weights[i]);
    triangle.distance += triangle.weights[i] * std::abs(tables.r1[triangle.rows[i][0]] - r1);
  }
  return triangle;
}

}  // namespace

Interpolation interpolate_tables(const TabulatedMoments& tables, double mean_age, double sd_age,
                                 double r1) {
  if (std::isnan(mean_age + sd_age + r1)) return {Status::missing};
  Triangle best;
  // A target on or near a line of the grid may belong to the cell on either side.
  for (int i = -1; i <= 1; ++i) {
    for (int j = -1; j <= 1; ++j) {
      const double mean = std::round(mean_age) + i;
      const double sd = 0.5 * (std::round(2.0 * sd_age) + j);
      for (int turn = 0; turn < 4; ++turn) {
        const double other_mean = mean + (turn % 2 == 0 ? 1.0 : -1.0);
        const double other_sd = sd + (turn < 2 ? 0.5 : -0.5);
        if ((mean_age - mean) * (mean_age - other_mean) > 0.0) continue;
        const Triangle found =
            triangle_at(tables, {mean, other_mean}, {sd, other_sd}, mean_age, sd_age, r1);
        if (found.distance < best.distance) best = found;
      }
    }
  }
  if (best.distance == kFar) return {Status::infeasible};

  Interpolation chosen;
  double least_miss = kFar;
  for (int choice = 0; choice < 8; ++choice) {
    std::array<int, 3> rows{};
    double mixed = 0.0;
    for (int i = 0; i < 3; ++i) {
      rows[i] = best.rows[i][(choice >> i) & 1];
      mixed += best.weights[i] * tables.r1[rows[i]];
    }
    if (std::abs(mixed - r1) < least_miss) {
      least_miss = std::abs(mixed - r1);
      chosen = {least_miss <= kLargestMiss ? Status::ok : Status::not_converged, rows,
                best.weights};
    }
  }
  return chosen;
}

}  // namespace fertilis
