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
