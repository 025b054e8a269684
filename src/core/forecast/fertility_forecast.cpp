#include "core/forecast/fertility_forecast.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numeric/vector_math.h"

// vignette("forecasting") gives the reasons for these constants, and their record.
namespace fertilis {
namespace {

// The branches of a draw's random numbers.
enum Part : unsigned char { kLevel, kLongRun, kTiming, kPattern, kChance };

// Both widen for a series that comes near them.
constexpr Bounds kTfrBounds{0.0, 10.0};
constexpr Bounds kMeanAgeBounds{20.0, 38.0};
constexpr double kMeanAgeRoom = 3.0;

constexpr VolatilityPrior kLevelPrior{{0.005, 0.02, 0.024}, {1.0, 0.5, 0.3}};

// The standard deviation of the log of the long-run TFR, and the share of its variance that all
// populations have in common.
constexpr double kLongRunSpread = 0.15;
constexpr double kLongRunShared = 0.5;

// The share of its log distance from the long-run level that the TFR makes up in a year.
constexpr double kPullFromAbove = 0.035;
constexpr double kPullFromBelow = 0.02;

// A population's own trend lasts longer during the fertility transition than after it, or once it
// has taken fertility back up to kRebound times its lowest. All three are ratios: the transition
// fades and ends at these multiples of the long-run level.
constexpr double kRebound = 1.1;
constexpr double kTransitionEnds = 1.125;
constexpr double kTransitionFades = 1.75;
constexpr double kLongDamping = 0.9;
constexpr double kShortDamping = 0.6;

// On the logit scale, where a year of mean age is about 0.22.
constexpr VolatilityPrior kTimingPrior{{0.002, 0.009, 0.016}, {1.0, 0.5, 0.3}};
constexpr double kTimingDamping = 0.93;

// Postponement slows from the first of these mean ages, and stops at the second.
constexpr double kPostponementSlows = 31.0;
constexpr double kPostponementEnds = 34.0;

struct Moments {
  double mean;
  double variance;
};

// Of the ages, weighted by `births`.
Moments age_moments(const Schedule& ages, Values births) {
  const double total = sum(births);
  const auto mean_of = [&](const auto& term) {
    return sum_terms(ages.size(), [&](int i) { return births[i] * term(ages.midpoint(i)); }) /
           total;
  };
  const double mean = mean_of([](double age) { return age; });
  return {mean, mean_of([mean](double age) { return (age - mean) * (age - mean); })};
}

// Multiplies `births` by an exponential in age, so that their mean age becomes `wanted`.
void tilt(const Schedule& ages, double wanted, Output births) {
  constexpr int kMostPasses = 4;
  constexpr double kNearEnough = 0.005;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    const Moments now = age_moments(ages, births);
    const double sd = std::sqrt(now.variance);
    if (std::abs(wanted - now.mean) < kNearEnough || sd < 1.0) return;
    // Newton's step is safe within a standard deviation.
    const double slope = std::clamp(wanted - now.mean, -sd, sd) / now.variance;
    for (int i = 0; i < ages.size(); ++i) {
      births[i] *= std::exp(slope * (ages.midpoint(i) - now.mean));
    }
  }
}

// The rate that `exposure` would show by chance. It has the variance of a Poisson count, but a beta
// distribution, so that no draw has a rate above 1 or a year without a mean age.
double by_chance(double rate, double exposure, RandomStream& random) {
  if (rate <= 0.0 || rate >= 1.0 || !(exposure > 0.0)) return rate;
  const double size = std::max(exposure * (1.0 - rate) - 1.0, 1.0);
  const double births = random.gamma(size * rate);
  return births > 0.0 ? births / (births + random.gamma(size * (1.0 - rate))) : 0.0;
}

}  // namespace

FertilityForecast::FertilityForecast(const FertilityHistory& history,
                                     const FertilityExperience& world, double long_run)
    : world_(world),
      long_run_(long_run),
      last_(history.schedules.back()),
      exposure_(history.counted() ? history.exposures.back() : Values()),
      pattern_(history) {
  fit_level(history);
  fit_timing(history);
}

// Fertility falls as it has elsewhere, until the pull of the long-run level is the weaker force.
Tendency FertilityForecast::level_tendency(double tfr, double long_run, bool rebounding) const {
  const double distance = std::log(long_run / tfr);
  const double pull = distance > 0.0 ? kPullFromBelow : kPullFromAbove;
  const double decline = std::min(world_.log_tfr_change(tfr), 0.0);
  const bool pulled = pull * distance > decline;
  const double during = rebounding ? 0.0 : ramp(tfr / long_run_, kTransitionEnds, kTransitionFades);
  const double logit_per_log = std::min(tfr * tfr_bounds_.steepness(tfr), 10.0);
  return {kShortDamping + during * (kLongDamping - kShortDamping),
          (pulled ? pull * distance : decline) * logit_per_log, pulled ? pull : 0.0};
}

Tendency FertilityForecast::timing_tendency(double mean_age, double tfr) const {
  const double change = world_.mean_age_change(tfr);
  const double room = ramp(mean_age, kPostponementEnds, kPostponementSlows);
  const double logit_per_year = age_bounds_.steepness(0.5 * (age_bounds_.low + age_bounds_.high));
  return {kTimingDamping, (change > 0.0 ? room * change : change) * logit_per_year};
}

void FertilityForecast::fit_level(const FertilityHistory& history) {
  const int count = history.years.size();
  std::vector<double> tfr(count);
  std::vector<double> worth(count);
  for (int t = 0; t < count; ++t) {
    // Half a birth gives a year without any a logarithm, and takes the bias out of the others'.
    worth[t] = history.worth_of_a_birth(t);
    tfr[t] = total_fertility(history.schedules[t]) + 0.5 * worth[t];
  }
  const auto [lowest, highest] = std::minmax_element(tfr.begin(), tfr.end());
  lowest_tfr_ = *lowest;
  tfr_bounds_ = {kTfrBounds.low, std::max(kTfrBounds.high, 1.25 * *highest)};
  const double usual = sum(tfr) / count;
  std::vector<double> levels(count);
  std::vector<double> variances(count);
  for (int t = 0; t < count; ++t) {
    levels[t] = tfr_bounds_.logit(tfr[t]);
    variances[t] = worth[t] * usual * std::pow(tfr_bounds_.steepness(usual), 2);
  }
  const auto law = [this](int, double level) {
    return level_tendency(tfr_bounds_.value(level), long_run_, false);
  };
  level_ = DampedTrend({history.years, levels, variances}, law, kLevelPrior);
}

void FertilityForecast::fit_timing(const FertilityHistory& history) {
  const int count = history.years.size();
  std::vector<double> tfr(count);
  std::vector<double> mean_ages(count);
  std::vector<double> variances(count);
  std::vector<double> births(last_.size());
  age_bounds_ = kMeanAgeBounds;
  for (int t = 0; t < count; ++t) {
    const Schedule& schedule = history.schedules[t];
    for (int i = 0; i < schedule.size(); ++i) births[i] = schedule.rate[i] * schedule.width[i];
    tfr[t] = sum(births);
    if (tfr[t] == 0.0) continue;
    const std::vector<double> usual = history.shares_around(t);
    mean_ages[t] = age_moments(schedule, births).mean;
    variances[t] = age_moments(schedule, usual).variance * history.worth_of_a_birth(t) / tfr[t];
    age_bounds_ = age_bounds_.holding(mean_ages[t], kMeanAgeRoom);
  }
  std::vector<double> levels(count, kUndefined);
  for (int t = 0; t < count; ++t) {
    if (tfr[t] == 0.0) continue;
    levels[t] = age_bounds_.logit(mean_ages[t]);
    variances[t] *= std::pow(age_bounds_.steepness(mean_ages[t]), 2);
  }
  const auto law = [&](int t, double level) {
    return timing_tendency(age_bounds_.value(level), tfr[t]);
  };
  timing_ = DampedTrend({history.years, levels, variances}, law, kTimingPrior);
}

Status FertilityForecast::draw(int step, const Streams& streams, Output rates) const {
  pattern_.draw(step, streams.branch(kPattern), rates);
  TrendPath level = level_.start_path({streams.branch(kLevel), world_.tfr_shared});
  TrendPath timing = timing_.start_path({streams.branch(kTiming), world_.mean_age_shared});
  const double long_run =
      long_run_ *
      std::exp(kLongRunSpread * Shocks(streams.branch(kLongRun), kLongRunShared).normal());
  RandomStream chance = streams.own.branch(kChance);

  const int ages = last_.size();
  Status status = Status::ok;
  double lowest = lowest_tfr_;
  for (int first = 0; first < rates.size(); first += ages) {
    const double before = tfr_bounds_.value(level.level());
    lowest = std::min(lowest, before);
    const bool rebounding = level.slope() > 0.0 && before > kRebound * lowest;
    const double tfr =
        tfr_bounds_.value(level.advance(step, level_tendency(before, long_run, rebounding)));
    const double mean_age = age_bounds_.value(
        timing.advance(step, timing_tendency(age_bounds_.value(timing.level()), before)));

    const Output schedule = rates.slice(first, ages);
    for (int i = 0; i < ages; ++i) schedule[i] *= last_.width[i];
    tilt(last_, mean_age, schedule);
    const double scale = tfr / sum(schedule);
    for (int i = 0; i < ages; ++i) {
      const double rate = scale * schedule[i] / last_.width[i];
      if (rate > 1.0) status = Status::adjusted;
      schedule[i] = std::min(exposure_.empty() ? rate : by_chance(rate, exposure_[i], chance), 1.0);
    }
  }
  return status;
}

}  // namespace fertilis
