// The beta density of Hoem and others (1981): (x - alpha)^(a - 1) * (beta - x)^(b - 1) between
// alpha and beta. Working parameters: the mode, the log of the spread at the mode, and the nearness
// of each end, 30 / (45 - alpha) and 30 / (beta - 15). These stay finite as an end moves far away.
#include <algorithm>
#include <cmath>

#include "core/models/model.h"

namespace fertilis {
namespace {

constexpr double kSpan = 30.0;
constexpr double kYoung = 15.0;
constexpr double kOld = kYoung + kSpan;
// A flat curve has a and b next to 1, and an end may lie next to the middle of a year. These keep
// each far enough away to survive being written to a file.
constexpr double kLeastPower = 1e-9;
constexpr double kLeastGap = 1e-11;

double first_age(const Parameters& working) { return kOld - kSpan / working[2]; }
double last_age(const Parameters& working) { return kYoung + kSpan / working[3]; }

void trace(const Parameters& working, Curve& curve) {
  const double spread = std::exp(working[1]);
  const double before = working[0] - first_age(working);
  const double after = last_age(working) - working[0];
  const double left = spread / before;
  const double right = spread / after;
  const double per_both = 1.0 / (left + right);
  const double first_age_slope = kSpan / (working[2] * working[2]);
  const double last_age_slope = -kSpan / (working[3] * working[3]);
  for (int i = 0; i < curve.years(); ++i) {
    const double z = (curve.midpoint(i) - working[0]) / spread;
    const double from_start = 1.0 + left * z;
    const double to_end = 1.0 - right * z;
    if (before <= 0.0 || after <= 0.0 || from_start <= 0.0 || to_end <= 0.0) {
      curve.values()[i] = 0.0;
      for (int j = 0; j < 4; ++j) curve.slopes(j)[i] = 0.0;
      continue;
    }
    const double rising = std::log1p(left * z) / left;
    const double falling = std::log1p(-right * z) / right;
    const double exponent = (rising + falling) * per_both;
    const double value = std::exp(exponent);
    // The slopes of the exponent in -z, log(left) and log(right).
    const double fall = z / (from_start * to_end);
    const double by_left = per_both * (z / from_start - rising - left * exponent);
    const double by_right = per_both * (-z / to_end - falling - right * exponent);
    curve.values()[i] = value;
    curve.slopes(0)[i] = value * (fall / spread - by_left / before + by_right / after);
    curve.slopes(1)[i] = value * -2.0 * exponent;
    curve.slopes(2)[i] = value * by_left / before * first_age_slope;
    curve.slopes(3)[i] = value * -by_right / after * last_age_slope;
  }
}

Parameters to_working(const Parameters& published) {
  const auto [a, b, alpha, beta] = published;
  const double powers = a + b - 2.0;
  const double before = (beta - alpha) * (a - 1.0) / powers;
  const double after = (beta - alpha) * (b - 1.0) / powers;
  return {alpha + before, 0.5 * std::log(before * after / powers), kSpan / (kOld - alpha),
          kSpan / (beta - kYoung)};
}

Parameters to_published(const Parameters& working) {
  const double before = working[0] - first_age(working);
  const double after = last_age(working) - working[0];
  const double powers = before * after * std::exp(-2.0 * working[1]);
  return {1.0 + std::max(kLeastPower, powers * before / (before + after)),
          1.0 + std::max(kLeastPower, powers * after / (before + after)), first_age(working),
          last_age(working)};
}

// An end that lies just beyond the middle of a year gives that year a part of the full height,
// gap^power. The error has a narrow, bent valley along which that part is the same.
Parameters along_cliff(Parameters published, int side, double share_of_power) {
  const double inward = side == 0 ? 1.0 : -1.0;
  const double end = inward * published[side + 2];
  const double middle = std::floor(end + 0.5) + 0.5;
  const double gap = std::max(kLeastGap, std::pow(middle - end, 1.0 / share_of_power));
  published[side] = 1.0 + (published[side] - 1.0) * share_of_power;
  published[side + 2] = inward * (middle - gap);
  return published;
}

// Where the curve ends steeply, the error has a ridge as that end passes the middle of each year.
std::vector<Parameters> neighbours(const Parameters& working) {
  const Parameters published = to_published(working);
  std::vector<Parameters> starts;
  for (int side = 0; side < 2; ++side) {
    if (published[side] > 3.5) continue;
    for (const double shift : {-4.0, -2.0, -1.0, 0.0, 1.0, 2.0, 4.0}) {
      Parameters moved = published;
      moved[side] = std::max(moved[side], 1.2);
      moved[side + 2] = std::round(moved[side + 2]) + shift;
      if (moved[2] < moved[3]) starts.push_back(to_working(moved));
    }
    if (published[side] > 1.5) continue;
    for (const double share : {0.25, 0.5, 0.8, 1.5}) {
      starts.push_back(to_working(along_cliff(published, side, share)));
    }
  }
  return starts;
}

// Holds an end that has come too near to the middle of a year on one side of it, or on the other.
std::vector<Box> refuges(const Parameters& working, const Box& box) {
  for (const int j : {2, 3}) {
    const double end = j == 2 ? first_age(working) : last_age(working);
    const double middle = std::floor(end) + 0.5;
    if (box.lower[j] == box.upper[j] || std::abs(end - middle) > 0.5 * kLeastGap) continue;
    std::vector<Box> boxes;
    for (const double held : {middle - kLeastGap, middle + kLeastGap}) {
      Box& side = boxes.emplace_back(box);
      side.lower[j] = side.upper[j] = kSpan / (j == 2 ? kOld - held : held - kYoung);
    }
    return boxes;
  }
  return {};
}

}  // namespace

Model beta_model() {
  Model model;
  model.name = "beta";
  model.parameters = {"a", "b", "alpha", "beta"};
  model.rule = "a > 1, b > 1 and alpha < beta";
  model.allows = [](const Parameters& p) { return p[0] > 1.0 && p[1] > 1.0 && p[2] < p[3]; };
  model.to_working = to_working;
  model.to_published = to_published;
  model.trace = trace;
  model.neighbours = neighbours;
  model.refuges = refuges;
  const Box box = {4, {5.0, std::log(0.3), 5e-4, 5e-4}, {60.0, std::log(100.0), 6.0, 6.0}};
  const Axis mode = {19.0, 37.0, 10};
  const Axis log_spread = {1.2, 2.8, 6};
  const std::array<Axis, 2> starts = {{{0.3, 0.9, 3}, {1.0, 1.15, 3}}};
  const std::array<Axis, 2> ends = {{{0.2, 0.8, 3}, {0.95, 1.35, 4}}};
  for (const Axis& start : starts) {
    for (const Axis& end : ends) model.searches.push_back({box, {{mode, log_spread, start, end}}});
  }
  // Five-year rates with little at either end can be met by a flat curve with two cliffs.
  model.searches.push_back(
      {box, {{{24.0, 34.0, 6}, {2.2, 3.0, 3}, {1.1, 1.35, 6}, {1.05, 1.35, 6}}}});
  // Each year in which a steep start can fall has minima of its own, with early and late ends.
  for (int year = 16; year <= 23; ++year) {
    const Axis alpha = {year - 0.2, year + 0.4, 2};
    const Axis a = {1.1, 2.0, 4};
    model.searches.push_back({box, {{a, {1.1, 2.6, 4}, alpha, {36.0, 45.0, 10}}}, true});
    model.searches.push_back({box, {{a, {1.4, 5.0, 7}, alpha, {46.0, 54.0, 5}}}, true});
  }
  return model;
}

}  // namespace fertilis
