#include "core/forecast/birth_pattern.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/numeric/symmetric.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

constexpr int kComponents = 4;
constexpr Tendency kPatternTendency{0.9};

// The years on either side of a year that lend it their pattern.
constexpr double kNearYears = 10.0;

// With this many births expected at an age, its own rate and the nearby years' count equally.
constexpr double kTellingBirths = 50.0;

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

// Unchecked, a trend at an age with few births would in time give that age all of them.
double levelled_off(double log_change) {
  constexpr double kLargestChange = 2.0;
  const double reach = log_change / kLargestChange;
  return log_change / std::sqrt(1.0 + reach * reach);
}

// The rates of year `t` over their TFR. Those that rest on few births lean on the nearby years.
std::vector<double> steadied_pattern(const FertilityHistory& history, int t) {
  const Schedule& schedule = history.schedules[t];
  const double tfr = total_fertility(schedule);
  std::vector<double> pattern = history.shares_around(t);
  for (int i = 0; i < schedule.size(); ++i) {
    pattern[i] /= schedule.width[i];
    double trust = 1.0;
    if (history.counted()) {
      const double births = tfr * pattern[i] * history.exposures[t][i];
      trust = births / (births + kTellingBirths);
    }
    if (trust > 0.0) pattern[i] += trust * (schedule.rate[i] / tfr - pattern[i]);
  }
  return pattern;
}

// One schedule after another.
std::vector<double> log_patterns(const FertilityHistory& history) {
  std::vector<double> patterns;
  for (int t = 0; t < history.years.size(); ++t) {
    for (const double rate : steadied_pattern(history, t)) {
      patterns.push_back(std::log(rate + kSmallestShare));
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

std::vector<double> FertilityHistory::shares_around(int t) const {
  std::vector<double> shares(schedules[t].size());
  // The reach grows only where the nearby years have no births at all.
  for (double reach = kNearYears; sum(shares) == 0.0; reach *= 2.0) {
    for (int other = 0; other < years.size(); ++other) {
      if (std::abs(years[other] - years[t]) >= reach) continue;
      const Schedule& schedule = schedules[other];
      for (int i = 0; i < schedule.size(); ++i) shares[i] += schedule.rate[i] * schedule.width[i];
    }
  }
  const double total = sum(shares);
  for (double& share : shares) share /= total;
  return shares;
}

double FertilityHistory::worth_of_a_birth(int t) const {
  if (!counted()) return 0.0;
  const std::vector<double> shares = shares_around(t);
  double worth = 0.0;
  for (int i = 0; i < schedules[t].size(); ++i) {
    if (exposures[t][i] > 0.0) worth += shares[i] * schedules[t].width[i] / exposures[t][i];
  }
  return worth;
}

BirthPattern::BirthPattern(const FertilityHistory& history) {
  const Values years = history.years;
  const Schedule& last = history.schedules.back();
  const int ages = last.size();
  const std::vector<double> shares = history.shares_around(years.size() - 1);
  start_ = steadied_pattern(history, years.size() - 1);
  for (int i = 0; i < ages; ++i) {
    if (start_[i] <= 0.0) start_[i] = shares[i] / last.width[i];
  }

  std::vector<double> patterns = log_patterns(history);
  std::vector<double> means(ages);
  std::vector<double> covariance = centre_and_covary(patterns, means);
  add_unseen_change(last, covariance);
  remove_level(shares, covariance);
  Spectrum spectrum = weighted_components(shares, covariance);

  constexpr double kNoVariance = 1e-12;
  const auto law = [](int, double) { return kPatternTendency; };
  std::vector<double> scores(years.size());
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
        {std::move(effect), scores.back(), DampedTrend({years, scores}, law, pattern_prior(k))});
  }
}

void BirthPattern::draw(int step, const Streams& streams, Output rates) const {
  const int ages = Values(start_).size();
  std::fill(rates.begin(), rates.end(), 0.0);
  int number = 0;
  for (const Component& component : components_) {
    TrendPath path = component.trend.start_path({streams.branch(number++), 0.0});
    for (int first = 0; first < rates.size(); first += ages) {
      const double change = path.advance(step, kPatternTendency) - component.last_score;
      for (int i = 0; i < ages; ++i) rates[first + i] += change * component.effect[i];
    }
  }
  for (int first = 0; first < rates.size(); first += ages) {
    const Output schedule = rates.slice(first, ages);
    for (int i = 0; i < ages; ++i) schedule[i] = start_[i] * std::exp(levelled_off(schedule[i]));
  }
}

}  // namespace fertilis
