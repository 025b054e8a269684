#include "core/forecast/migration_forecast.h"

#include <cmath>
#include <vector>

#include "core/numeric/quantiles.h"

// vignette("forecasting") gives the reasons for these constants, and their record.
namespace fertilis {
namespace {

// The share of a swing that passes in a year.
constexpr double kPull = 0.2;
constexpr double kDamping = 0.95;
constexpr VolatilityPrior kPrior{{0.8, 0.6, 0.38}, {0.5, 0.3, 0.3}};

// The years in which half of a population's own level, and of its own turbulence, is forgotten.
constexpr double kLevelHalfLife = 40.0;
constexpr double kSwingHalfLife = 60.0;

// The usual size of a swing counts as this many years of the population's own.
constexpr double kYearsOfUsualSwing = 10.0;

// No population keeps up a rate like this for long, so a level is bent to stay below it.
constexpr double kHighestLevel = 0.02;

// A drawn rate is bent likewise, so that no draw empties a population within a few years.
constexpr double kHighestRate = 0.1;

double bent(double rate, double limit) { return limit * std::tanh(rate / limit); }

Tendency passing(double swing) { return {kDamping, -kPull * swing, kPull}; }

}  // namespace

MigrationForecast::MigrationForecast(Values years, Values rates, const MigrationExperience& world)
    : world_(world) {
  std::vector<double> swings(rates.begin(), rates.end());
  level_ = bent(world.lasting * median(swings), kHighestLevel);
  double own = 0.0;
  for (const double rate : rates) own += std::abs(rate - level_) / rates.size();
  const double span = years.back() - years.front();
  swing_ = own + (world.swing - own) * kYearsOfUsualSwing / (kYearsOfUsualSwing + span);
  for (int t = 0; t < rates.size(); ++t) swings[t] = (rates[t] - level_) / swing_;
  swings_ = DampedTrend(
      {years, swings}, [](int, double swing) { return passing(swing); }, kPrior);
}

void MigrationForecast::draw(int step, const Streams& streams, Output rates) const {
  TrendPath path = swings_.start_path({streams, world_.shared});
  const double level_kept = std::exp2(-step / kLevelHalfLife);
  const double swing_kept = std::exp2(-step / kSwingHalfLife);
  double level = level_;
  double turbulence = std::log(swing_ / world_.swing);
  for (double& rate : rates) {
    level *= level_kept;
    turbulence *= swing_kept;
    const double swing = world_.swing * std::exp(turbulence);
    rate = bent(level + swing * path.advance(step, passing(path.level())), kHighestRate);
  }
}

}  // namespace fertilis
