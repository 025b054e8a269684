#include "core/forecast/forecast.h"

#include <algorithm>
#include <vector>

#include "table_blocks.h"

using namespace fertilis;

// `series` has a block for each population, with its `year`s and the number, from 1, of each year's
// `schedule` in `blocks`. `plan` has a row for each population. The result has a block for each
// population and draw.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast(const Rcpp::List& blocks, const Rcpp::List& series, const Rcpp::List& plan,
                        int draws, int threads) {
  const Schedules schedules(blocks);
  const BlockColumn years(series, "year");
  const BlockColumn numbers(series, "schedule");
  const auto step = Rcpp::as<std::vector<int>>(plan["step"]);
  const auto steps = Rcpp::as<std::vector<int>>(plan["steps"]);
  const auto usable = Rcpp::as<std::vector<int>>(plan["usable"]);
  const auto streams = Rcpp::as<std::vector<std::string>>(plan["stream"]);
  const auto schedule = [&](double number) { return schedules[static_cast<int>(number) - 1]; };

  std::vector<FertilityForecast> forecasts(years.size());
  parallel_for(years.size(), threads, [&](int i) {
    if (usable[i] == 0) return;
    std::vector<Schedule> history(numbers[i].size());
    std::transform(numbers[i].begin(), numbers[i].end(), history.begin(), schedule);
    forecasts[i] = FertilityForecast(years[i], history);
  });

  const auto last = [&](int i) { return schedule(numbers[i].back()); };
  const auto cells = [&](int block) { return steps[block / draws] * last(block / draws).size(); };
  BlockResult result(years.size() * draws, cells, {"year", "age", "width", "asfr"}, 3);
  return result.compute(threads, [&](int block, const ResultRows& rows) {
    const int i = block / draws;
    const Schedule ages = last(i);
    for (int ahead = 0; ahead < steps[i]; ++ahead) {
      const int first = ahead * ages.size();
      std::fill_n(&rows.column(0)[first], ages.size(), years[i].back() + (ahead + 1.0) * step[i]);
      std::copy(ages.age.begin(), ages.age.end(), &rows.column(1)[first]);
      std::copy(ages.width.begin(), ages.width.end(), &rows.column(2)[first]);
    }
    if (usable[i] == 0) return Status::missing;
    return forecasts[i].draw(step[i], RandomStream(streams[i]).branch(block % draws),
                             rows.column(3));
  });
}
