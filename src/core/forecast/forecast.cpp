#include "core/forecast/forecast.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "core/numeric/symmetric.h"

// vignette("forecasting") gives the reasons for these constants, and their record.
namespace fertilis {
namespace {

constexpr int kComponents = 4;
constexpr double kHighestTfr = 10.0;
constexpr double kPatternDamping = 0.9;
constexpr VolatilityPrior kLevelPrior{{0.005, 0.02, 0.024}, {1.0, 0.5, 0.3}};

// The years whose mean pattern weighs the ages, and stands in for a last rate of zero.
constexpr double kRecentYears = 10.0;

// Added to each year of age's share of births, so that zero has a logarithm.
constexpr double kSmallestShare = 1e-4;

// Smooth change that a short or steady history has not shown: its size, and its reach in years.
constexpr double kUnseenChange = 0.04;
constexpr double kUnseenReach = 6.0;

// Each later component is expected to move less.
VolatilityPrior pattern_prior(int component) {
  const double share = 1.0 / (component + 1.0);
  return {{0.005, 0.006 * share, 0.015 * share}, {1.0, 0.7, 0.5}};
}

// A trend lasts for decades during the fertility transition, and for a few years after it or once
// it has taken fertility back up to kRebound times its lowest.
constexpr double kLongDamping = 0.97;
constexpr double kShortDamping = 0.6;
constexpr double kRebound = 1.1;

double level_damping(double lowest_tfr) {
  constexpr double kEnds = 1.8;
  constexpr double kFades = 2.8;
  const double during = std::clamp((lowest_tfr - kEnds) / (kFades - kEnds), 0.0, 1.0);
  return kShortDamping + during * (kLongDamping - kShortDamping);
}

// Unchecked, a trend at an age with few births would in time give that age all of them.
double levelled_off(double log_change) {
  constexpr double kLargestChange = 2.0;
  const double reach = log_change / kLargestChange;
  return log_change / std::sqrt(1.0 + reach * reach);
}

// Each group's share of births, averaged over the recent years.
std::vector<double> recent_shares(Values years, const std::vector<Schedule>& history) {
  const auto first = std::upper_bound(years.begin(), years.end(), years.back() - kRecentYears);
  const int count = static_cast<int>(years.end() - first);
  std::vector<double> shares(history.back().size());
  for (int t = years.size() - count; t < years.size(); ++t) {
    const Schedule& schedule = history[t];
    const double total = total_fertility(schedule) * count;
    for (int i = 0; i < schedule.size(); ++i) {
      shares[i] += schedule.rate[i] * schedule.width[i] / total;
    }
  }
  return shares;
}

// One schedule after another.
std::vector<double> log_patterns(const std::vector<Schedule>& history) {
  std::vector<double> patterns;
  for (const Schedule& schedule : history) {
    const double tfr = total_fertility(schedule);
    for (const double rate : schedule.rate) {
      patterns.push_back(std::log(rate / tfr + kSmallestShare));
    }
  }
  return patterns;
}

void add_unseen_change(const Schedule& ages, Output covariance) {
  for (int j = 0; j < ages.size(); ++j) {
    for (int i = 0; i < ages.size(); ++i) {
      const double apart = (ages.midpoint(i) - ages.midpoint(j)) / kUnseenReach;
      covariance[j * ages.size() + i] +=
          kUnseenChange * kUnseenChange * std::exp(-0.5 * apart * apart);
    }
  }
}

// A change common to all ages is one of level: this takes it out of a covariance of log rates.
void remove_level(Values shares, Output covariance) {
  const int ages = shares.size();
  std::vector<double> with_level(ages);
  for (int i = 0; i < ages; ++i) with_level[i] = dot(covariance.slice(i * ages, ages), shares);
  const double level = dot(with_level, shares);
  for (int j = 0; j < ages; ++j) {
    for (int i = 0; i < ages; ++i) {
      covariance[j * ages + i] += level - with_level[i] - with_level[j];
    }
  }
}

// Components in which each age counts by its share of births. A score is the product of a vector
// with the log pattern; the eigenvalues are the scores' variances.
Spectrum weighted_components(Values shares, std::vector<double> covariance) {
  const int ages = shares.size();
  for (int j = 0; j < ages; ++j) {
    for (int i = 0; i < ages; ++i) covariance[j * ages + i] *= std::sqrt(shares[i] * shares[j]);
  }
  Spectrum spectrum = decompose_symmetric(covariance, ages);
  for (int k = 0; k < ages; ++k) {
    const Output vector = spectrum.vector(k);
    // The solver's choice of sign must not decide the draws.
    const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    const double sign =
        std::copysign(1.0, *std::max_element(vector.begin(), vector.end(), smaller));
    for (int i = 0; i < ages; ++i) vector[i] *= sign * std::sqrt(shares[i]);
  }
  return spectrum;
}

}  // namespace

FertilityForecast::FertilityForecast(Values years, const std::vector<Schedule>& history)
    : width_(history.back().width) {
  fit_level(years, history);
  fit_pattern(years, history);
}

void FertilityForecast::fit_level(Values years, const std::vector<Schedule>& history) {
  std::vector<double> series(history.size());
  std::transform(history.begin(), history.end(), series.begin(), total_fertility);
  highest_tfr_ = std::max(kHighestTfr, 1.25 * *std::max_element(series.begin(), series.end()));
  lowest_seen_ = series.front();
  std::vector<double> damping;
  for (double& value : series) {
    lowest_seen_ = std::min(lowest_seen_, value);
    damping.push_back(level_damping(lowest_seen_));
    value = std::log(value / (highest_tfr_ - value));
  }
  level_ = DampedTrend(years, series, damping, kLevelPrior);
}

void FertilityForecast::fit_pattern(Values years, const std::vector<Schedule>& history) {
  const Schedule& last = history.back();
  const int ages = last.size();
  const std::vector<double> shares = recent_shares(years, history);
  const double tfr = total_fertility(last);
  for (int i = 0; i < ages; ++i) {
    start_.push_back(last.rate[i] > 0.0 ? last.rate[i] : tfr * shares[i] / last.width[i]);
  }

  std::vector<double> patterns = log_patterns(history);
  std::vector<double> means(ages);
  std::vector<double> covariance = centre_and_covary(patterns, means);
  add_unseen_change(last, covariance);
  remove_level(shares, covariance);
  Spectrum spectrum = weighted_components(shares, covariance);

  constexpr double kNoVariance = 1e-12;
  const std::vector<double> damping(history.size(), kPatternDamping);
  std::vector<double> scores(history.size());
  for (int k = 0; k < std::min(kComponents, ages) && spectrum.values[k] > kNoVariance; ++k) {
    for (int t = 0; t < years.size(); ++t) {
      scores[t] = dot(Values(patterns).slice(t * ages, ages), spectrum.vector(k));
    }
    // The regression of each log rate on the score, which exists even at an age with no weight.
    std::vector<double> effect(ages);
    for (int i = 0; i < ages; ++i) {
      effect[i] =
          dot(Values(covariance).slice(i * ages, ages), spectrum.vector(k)) / spectrum.values[k];
    }
    components_.push_back(
        {std::move(effect), scores.back(), DampedTrend(years, scores, damping, pattern_prior(k))});
  }
}

Status FertilityForecast::draw(int step, RandomStream random, Output rates) const {
  const int ages = width_.size();
  TrendPath level = level_.start_path(random);
  std::array<TrendPath, kComponents> paths{};
  for (std::size_t k = 0; k < components_.size(); ++k) {
    paths[k] = components_[k].trend.start_path(random);
  }
  Status status = Status::ok;
  double lowest = lowest_seen_;
  double tfr = lowest;
  for (int first = 0; first < rates.size(); first += ages) {
    const bool rebounding = level.slope > 0.0 && tfr > kRebound * lowest;
    const double logit =
        level.advance(step, rebounding ? kShortDamping : level_damping(lowest), random);
    tfr = highest_tfr_ / (1.0 + std::exp(-logit));
    lowest = std::min(lowest, tfr);

    const Output schedule = rates.slice(first, ages);
    std::fill(schedule.begin(), schedule.end(), 0.0);
    for (std::size_t k = 0; k < components_.size(); ++k) {
      const Component& component = components_[k];
      const double change = paths[k].advance(step, kPatternDamping, random) - component.last_score;
      for (int i = 0; i < ages; ++i) schedule[i] += change * component.effect[i];
    }
    for (int i = 0; i < ages; ++i) schedule[i] = start_[i] * std::exp(levelled_off(schedule[i]));
    const double scale = tfr / dot(schedule, width_);
    for (double& rate : schedule) {
      if (rate * scale > 1.0) status = Status::adjusted;
      rate = std::min(rate * scale, 1.0);
    }
  }
  return status;
}

}  // namespace fertilis
