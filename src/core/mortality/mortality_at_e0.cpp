#include "core/mortality/mortality_at_e0.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/mortality/kannisto.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

constexpr double kInsideWidth = 5.0;

using LogChanges = std::array<double, kPatternAges>;

double pattern_age(int group) { return group == 0 ? 0.5 : group == 1 ? 3.0 : 5.0 * group - 2.5; }

// Beyond its first and last levels the pattern goes straight on.
LogChanges log_rates_at(Sex sex, double level) {
  const PatternOfSex& pattern = kWorldPattern[static_cast<int>(sex)];
  const double steps = (level - kFirstPatternLevel) / kPatternLevelStep;
  const int below = static_cast<int>(std::clamp(steps, 0.0, kPatternLevels - 2.0));
  const std::int16_t* falls = pattern[below].data();
  const std::int16_t* next_falls = pattern[below + 1].data();
  LogChanges logs;
  FERTILIS_SIMD
  for (int i = 0; i < kPatternAges; ++i) {
    logs[i] = -0.001 * (falls[i] + (steps - below) * (next_falls[i] - falls[i]));
  }
  return logs;
}

// Life expectancy under a constant hazard in each five-year group.
template <typename Rates, typename RateOf>
double years_inside(const Rates& groups, const RateOf& rate_of) {
  double later = 1.0 / rate_of(groups.back());
  for (auto group = groups.rbegin() + 1; group != groups.rend(); ++group) {
    const double rate = rate_of(*group);
    const double chance = -std::expm1(-kInsideWidth * rate);
    later = chance / rate + (1.0 - chance) * later;
  }
  return later;
}

}  // namespace

MortalityAtE0::MortalityAtE0(Sex sex, Values age, Values width, Values mx)
    : base_(rates_alone(sex, age, width, mx)), e0_(life_expectancy(base_, mx)) {
  if (!std::isfinite(e0_)) return;
  rates_.reserve(mx.size());
  for (int i = 0; i < mx.size(); ++i) {
    // Most deaths in a wide first group are those of infants.
    const bool childhood = age[i] == 0.0 && width[i] <= 15.0;
    const double middle = age[i] + 0.5 * width[i];
    rates_.push_back(placed(mx[i], childhood ? std::min(middle, 1.0) : middle));
  }
  if (age.back() < kPatternOpenAge) split_open_rate();
  world_logs_ = log_rates_at(sex, e0_);
  std::vector<double> moved(mx.size());
  std::vector<double> logs(mx.size());
  for (std::size_t i = 0; i < kTriedGains.size(); ++i) {
    move_by(kTriedGains[i], moved, logs);
    e0_after_gains_[i] = life_expectancy(base_, moved, logs);
  }
}

MortalityAtE0::PlacedRate MortalityAtE0::placed(double mx, double age) {
  int below = 0;
  while (below < kPatternAges - 2 && pattern_age(below + 1) < age) ++below;
  const double weight = (age - pattern_age(below)) / (pattern_age(below + 1) - pattern_age(below));
  return {mx, std::log(mx), below, std::clamp(weight, 0.0, 1.0)};
}

void MortalityAtE0::split_open_rate() {
  const double from = base_.age.back();
  const Kannisto curve = fit_kannisto(base_, base_.mx.slice(0, base_.size() - 1))
                             .with_expectancy(from, 1.0 / base_.mx.back());
  const int closed = static_cast<int>(std::ceil((kPatternOpenAge - from) / kInsideWidth));
  double age = from;
  for (int i = 0; i < closed; ++i, age += kInsideWidth) {
    inside_open_.push_back(placed(curve.pass(age, kInsideWidth).rate(), age + 0.5 * kInsideWidth));
  }
  inside_open_.push_back(placed(1.0 / curve.expectancy(age), age + 0.5 * kInsideWidth));
  // The open rate is kept per year of the life expectancy that these give.
  rates_.back().mx *= years_inside(inside_open_, [](const PlacedRate& rate) { return rate.mx; });
}

void MortalityAtE0::move_by(double gain, Output mx, Output log_mx) const {
  LogChanges change = log_rates_at(base_.sex, e0_ + gain);
  for (int i = 0; i < kPatternAges; ++i) change[i] -= world_logs_[i];
  const auto change_of = [&](const PlacedRate& rate) {
    const double below = change[rate.below];
    return below + rate.weight_above * (change[rate.below + 1] - below);
  };
  const auto moved = [&](const PlacedRate& rate) { return rate.mx * std::exp(change_of(rate)); };
  for (int i = 0; i < mx.size(); ++i) {
    log_mx[i] = rates_[i].log_mx + change_of(rates_[i]);
    mx[i] = moved(rates_[i]);
  }
  if (inside_open_.empty()) return;
  mx.back() = rates_.back().mx / years_inside(inside_open_, moved);
  log_mx.back() = std::log(mx.back());
}

// The gain as a parabola in life expectancy, through the three nearest gains that were tried.
RootSearch MortalityAtE0::search_for(double e0) const {
  constexpr double kLargestGain = 200.0;
  constexpr double kTolerance = 4e-4;
  const auto& tried = e0_after_gains_;
  std::size_t i = 0;
  while (i + 3 < tried.size() && e0 > 0.5 * (tried[i + 1] + tried[i + 2])) ++i;
  const double first = (kTriedGains[i + 1] - kTriedGains[i]) / (tried[i + 1] - tried[i]);
  const double second = (kTriedGains[i + 2] - kTriedGains[i + 1]) / (tried[i + 2] - tried[i + 1]);
  const double bend = (second - first) / (tried[i + 2] - tried[i]);
  const double gain = kTriedGains[i] + (e0 - tried[i]) * (first + bend * (e0 - tried[i + 1]));
  const double gain_per_year = first + bend * (2.0 * e0 - tried[i] - tried[i + 1]);
  const bool usable = gain_per_year > 0.0 && std::isfinite(gain);
  return {-kLargestGain, kLargestGain, usable ? gain : e0 - e0_, usable ? 1.0 / gain_per_year : 1.0,
          kTolerance};
}

Status MortalityAtE0::move_to(double e0, Output mx) const {
  if (!known(e0) || !std::isfinite(e0_)) return Status::missing;
  if (e0 < kLowestE0 || e0 > kHighestE0) return Status::infeasible;
  std::array<double, kMostGroups> storage;
  const Output logs(storage.data(), mx.size());
  const auto excess = [&](double gain) {
    move_by(gain, mx, logs);
    return life_expectancy(base_, mx, logs) - e0;
  };
  const RootSearch search = search_for(e0);
  const Root root = find_root(excess, search);
  // The conventions for ax have small steps, which can mislead a secant or leave no exact root.
  constexpr double kLargestStep = 1e-3;
  if (!root.found)
    return std::abs(excess(root.at)) < kLargestStep ? Status::ok : Status::infeasible;
  const double last_step = std::abs(root.closer - root.at) * search.slope;
  if (last_step < kLargestStep - search.tolerance) move_by(root.closer, mx, logs);
  return Status::ok;
}

}  // namespace fertilis
