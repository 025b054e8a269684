#include "forecast_draws.h"

#include <algorithm>
#include <vector>

#include "core/projection/age_grid.h"
#include "core/projection/projection.h"

namespace fertilis {
namespace {

// Brings the forecast of series i to the steps of `grid`. `fill` gets the number of a forecast
// year.
Status build_path(const ForecastPlan& plan, int i, const LexisGrid& grid, int size, RatePath& path,
                  const RatePath::Fill& fill) {
  std::vector<double> years(plan.steps(i));
  std::vector<int> numbers(plan.steps(i));
  for (int ahead = 0; ahead < plan.steps(i); ++ahead) {
    years[ahead] = plan.year_ahead(i, ahead);
    numbers[ahead] = ahead;
  }
  path.build({years, numbers}, grid, size, fill);
  return path.status();
}

Rcpp::List model_of(const Rcpp::List& inputs, const char* component) {
  return list_in(list_in(inputs, "models"), component);
}

}  // namespace

PopulationDraws::PopulationDraws(const Rcpp::List& inputs, int threads)
    : projections_(list_in(inputs, "projections")),
      base_(list_in(inputs, "population")),
      srb_(number_paths(list_in(inputs, "srb"), "female", projections_, threads)),
      graduation_(graduation_named(Rcpp::as<std::string>(inputs["graduation"]))),
      fertility_(model_of(inputs, "fertility"), threads),
      mortality_(model_of(inputs, "mortality"), threads),
      fertility_of_(integers_in(list_in(inputs, "followed"), "fertility")),
      mortality_of_(integers_in(list_in(inputs, "followed"), "mortality")),
      migration_of_(integers_in(list_in(inputs, "followed"), "migration")) {
  if (!migration_of_.empty()) migration_.emplace(model_of(inputs, "migration"), threads);
}

Status PopulationDraws::draw_fertility(int projection, int draw, RatePath& path) const {
  const int i = fertility_of_[projection] - 1;
  const LexisGrid grid = projections_.grid(projection);
  const Schedule ages = fertility_.last(i);
  std::vector<double> rates(static_cast<std::size_t>(fertility_.plan().steps(i)) * ages.size());
  const Status status = fertility_.draw(i, draw, rates);
  if (failed(status)) return status;
  const int size = std::min(grid.groups, (ages.end_age() + grid.step - 1) / grid.step);
  const auto fill = [&](int ahead, Output cells) {
    const Values drawn = Values(rates).slice(ahead * ages.size(), ages.size());
    return fertility_on_grid({ages.age, ages.width, drawn}, graduation_, grid.step, cells);
  };
  return worse(status, build_path(fertility_.plan(), i, grid, size, path, fill));
}

// A path's values are the survival ratios, then the person-years.
Status PopulationDraws::draw_mortality(int projection, int draw,
                                       std::array<RatePath, 2>& paths) const {
  const int i = mortality_of_[projection] - 1;
  const LexisGrid grid = projections_.grid(projection);
  BySex<std::vector<double>> rates;
  Status status = mortality_.draw(i, draw, rates);
  for (int sex = 0; sex < projections_.sexes() && !failed(status); ++sex) {
    const int given = rates[sex].empty() ? static_cast<int>(Sex::total) : sex;
    const Mortality ages = mortality_.last(i, given);
    const auto fill = [&](int ahead, Output values) {
      const Values mx = Values(rates[given]).slice(ahead * ages.size(), ages.size());
      const Output lived = values.slice(grid.groups, grid.groups);
      const Status found =
          person_years_on_grid(rates_alone(ages.sex, ages.age, ages.width, mx), grid.step, lived);
      survival_ratios(lived, grid.step, values.slice(0, grid.groups));
      return failed(found) ? found : Status::ok;
    };
    status = build_path(mortality_.plan(), i, grid, 2 * grid.groups, paths[sex], fill);
  }
  return status;
}

Status PopulationDraws::draw_migration(int projection, int draw, RatePath& path) const {
  if (!migration_) return Status::ok;
  const int i = migration_of_[projection] - 1;
  std::vector<double> rates(migration_->plan().steps(i));
  const Status status = migration_->draw(i, draw, rates);
  const auto fill = [&](int ahead, Output rate) {
    rate[0] = rates[ahead];
    return status;
  };
  return build_path(migration_->plan(), i, projections_.grid(projection), 1, path, fill);
}

Status PopulationDraws::project(int projection, int draw, const Record& record) const {
  const LexisGrid grid = projections_.grid(projection);
  const FollowedPath srb(srb_, projection);
  RatePath fertility;
  std::array<RatePath, 2> mortality;
  RatePath migration;
  const Status status = worse(worse(draw_fertility(projection, draw, fertility),
                                    draw_mortality(projection, draw, mortality)),
                              worse(draw_migration(projection, draw, migration), srb.status()));
  if (failed(status)) return status;

  Assumptions assumed;
  const auto assume = [&](int step) {
    VitalRates& rates = assumed.rates;
    rates.step = grid.step;
    rates.fertility = fertility[step];
    rates.srb = srb[step][0];
    for (int sex = 0; sex < projections_.sexes(); ++sex) {
      rates.survival[sex] = mortality[sex][step].slice(0, grid.groups);
      rates.person_years[sex] = mortality[sex][step].slice(grid.groups, grid.groups);
    }
    if (migration_) {
      assumed.migration = {{MigrationKind::net_rate, {migration[step], migration[step]}}};
    }
  };
  assume(0);
  std::array<std::vector<double>, 2> people;
  const Status counted = base_.on_grid(projection, grid, assumed.rates, people);
  if (failed(counted)) return counted;
  Projection steps(Method{grid.step});
  steps.add_population(people[0], people[1]);
  bool limited = false;
  for (int step = 0; step < grid.steps; ++step) {
    assume(step);
    record(step, steps[0], &assumed.rates);
    steps.advance({&assumed, 1});
    limited = limited || steps[0].outcome.emigration_limited;
  }
  record(grid.steps, steps[0], nullptr);
  return limited && status == Status::ok ? Status::on_bound : status;
}

}  // namespace fertilis
