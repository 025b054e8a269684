#include <algorithm>

#include "forecast_inputs.h"

using namespace fertilis;

// Each result has a block for each population and draw.

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_fertility(const Rcpp::List& model, int draws, int threads) {
  const FertilityForecasts forecasts(model, threads);
  const ForecastPlan& plan = forecasts.plan();
  const auto cells = [&](int block) {
    return plan.steps(block / draws) * forecasts.last(block / draws).size();
  };
  BlockResult result(plan.size() * draws, cells, {"year", "age", "width", "asfr"}, 3);
  return result.compute(threads, [&](int block, const ResultRows& rows) {
    const int i = block / draws;
    const Schedule ages = forecasts.last(i);
    for (int ahead = 0; ahead < plan.steps(i); ++ahead) {
      const int first = ahead * ages.size();
      std::fill_n(&rows.column(0)[first], ages.size(), plan.year_ahead(i, ahead));
      std::copy(ages.age.begin(), ages.age.end(), &rows.column(1)[first]);
      std::copy(ages.width.begin(), ages.width.end(), &rows.column(2)[first]);
    }
    return forecasts.draw(i, block % draws, rows.column(3));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_mortality(const Rcpp::List& model, int draws, int threads) {
  const MortalityForecasts forecasts(model, threads);
  const ForecastPlan& plan = forecasts.plan();
  const auto cells = [&](int block) {
    const auto ages = [&](int sex) { return forecasts.last(block / draws, sex).size(); };
    return plan.steps(block / draws) * (ages(0) + ages(1) + ages(2));
  };
  BlockResult result(plan.size() * draws, cells, {"year", "sex", "age", "width", "mx"}, 4);
  return result.compute(threads, [&](int block, const ResultRows& rows) {
    const int i = block / draws;
    BySex<std::vector<double>> rates;
    const Status status = forecasts.draw(i, block % draws, rates);
    for (int ahead = 0, row = 0; ahead < plan.steps(i); ++ahead) {
      for (int sex = 0; sex < 3; ++sex) {
        const Mortality ages = forecasts.last(i, sex);
        for (int x = 0; x < ages.size(); ++x) {
          rows.set(row++, {plan.year_ahead(i, ahead), sex + 1.0, ages.age[x], ages.width[x],
                           rates[sex][ahead * ages.size() + x]});
        }
      }
    }
    return status;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_migration(const Rcpp::List& model, int draws, int threads) {
  const MigrationForecasts forecasts(model, threads);
  const ForecastPlan& plan = forecasts.plan();
  const auto steps = [&](int block) { return plan.steps(block / draws); };
  BlockResult result(plan.size() * draws, steps, {"year", "migration_rate"}, 1);
  return result.compute(threads, [&](int block, const ResultRows& rows) {
    const int i = block / draws;
    for (int ahead = 0; ahead < rows.size(); ++ahead) {
      rows.column(0)[ahead] = plan.year_ahead(i, ahead);
    }
    return forecasts.draw(i, block % draws, rows.column(1));
  });
}

// Whether each year of each usable series is one of crisis, by its column `e0`.
// [[Rcpp::export(rng = false)]]
std::vector<bool> cpp_crisis_years(const Rcpp::List& model) {
  const ForecastPlan plan(model);
  const BlockColumn e0(Rcpp::as<Rcpp::List>(model["series"]), "e0");
  std::vector<bool> all;
  for (int i = 0; i < plan.size(); ++i) {
    const std::vector<bool> own =
        plan.usable(i) ? crisis_years(plan.years(i), e0[i]) : std::vector<bool>(e0[i].size());
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}
