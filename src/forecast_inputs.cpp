#include "forecast_inputs.h"

#include <cmath>

#include "projection_inputs.h"

namespace fertilis {
namespace {

template <typename Value>
Value planned(const Rcpp::List& model, const char* name) {
  return Rcpp::as<Value>(list_in(model, "plan")[name]);
}

// A column that the blocks may lack.
std::optional<BlockColumn> column_if_there(const Rcpp::List& blocks, const char* name) {
  if (!list_in(blocks, "columns").containsElementNamed(name)) return std::nullopt;
  return BlockColumn(blocks, name);
}

FertilityExperience fertility_experience(const Rcpp::List& world) {
  const Values tfr = doubles_in(world, "tfr");
  return {{tfr, doubles_in(world, "log_tfr_change")},
          {tfr, doubles_in(world, "mean_age_change")},
          world["tfr_shared"],
          world["mean_age_shared"]};
}

MortalityExperience mortality_experience(const Rcpp::List& world) {
  const Values e0 = doubles_in(world, "e0");
  return {{e0, doubles_in(world, "gain")}, {e0, doubles_in(world, "sex_gap")}, world["shared"]};
}

// The columns of a model's series that are named for the sexes, after `prefix`.
BySex<BlockColumn> columns_by_sex(const Rcpp::List& model, const std::string& prefix) {
  const Rcpp::List series = model["series"];
  return {BlockColumn(series, prefix + "female"), BlockColumn(series, prefix + "male"),
          BlockColumn(series, prefix + "total")};
}

}  // namespace

ForecastPlan::ForecastPlan(const Rcpp::List& model)
    : years_(list_in(model, "series"), "year"),
      blocks_(list_in(model, "series"), "block"),
      step_(planned<std::vector<int>>(model, "step")),
      steps_(planned<std::vector<int>>(model, "steps")),
      status_(planned<std::vector<int>>(model, "status")),
      shared_(planned<std::string>(model, "shared_stream")) {
  for (const std::string& name : planned<std::vector<std::string>>(model, "own_stream")) {
    own_.emplace_back(name);
  }
}

FertilityForecasts::FertilityForecasts(const Rcpp::List& model, int threads)
    : plan_(model), schedules_(list_in(model, "blocks")), forecasts_(plan_.size()) {
  const auto exposures = column_if_there(list_in(model, "blocks"), "exposure");
  const auto counted = Rcpp::as<std::vector<int>>(model["counted"]);
  const FertilityExperience world = fertility_experience(model["world"]);
  const double long_run = model["long_run"];
  parallel_for(plan_.size(), threads, [&](int i) {
    if (!plan_.usable(i)) return;
    FertilityHistory history{plan_.years(i), {}, {}};
    for (int t = 0; t < history.years.size(); ++t) {
      history.schedules.push_back(schedules_[plan_.block(i, t)]);
      if (exposures && counted[i] != 0) {
        history.exposures.push_back((*exposures)[plan_.block(i, t)]);
      }
    }
    forecasts_[i].emplace(history, world, long_run);
  });
}

Status FertilityForecasts::draw(int i, int draw, Output rates) const {
  const auto& forecast = forecasts_[i];
  if (!forecast) return Status::missing;
  return forecast->draw(plan_.step(i), plan_.streams(i).branch(draw), rates);
}

MortalityForecasts::MortalityForecasts(const Rcpp::List& model, int threads)
    : plan_(model),
      tables_(list_in(model, "blocks")),
      blocks_(columns_by_sex(model, "")),
      forecasts_(plan_.size()) {
  const BySex<BlockColumn> e0 = columns_by_sex(model, "e0_");
  const MortalityExperience world = mortality_experience(model["world"]);
  const auto method = static_cast<MortalityMethod>(Rcpp::as<int>(model["method"]));
  parallel_for(plan_.size(), threads, [&](int i) {
    if (!plan_.usable(i)) return;
    BySex<MortalityHistory> history;
    for (int sex = 0; sex < 3; ++sex) {
      history[sex] = {plan_.years(i), e0[sex][i], {}};
      for (const double block : blocks_[sex][i]) {
        if (!std::isnan(block)) history[sex].tables.push_back(tables_[static_cast<int>(block) - 1]);
      }
    }
    forecasts_[i].emplace(history, method, world);
  });
}

Mortality MortalityForecasts::last(int i, int sex) const {
  const double block = blocks_[sex][i].back();
  return std::isnan(block) ? Mortality{} : tables_[static_cast<int>(block) - 1];
}

Status MortalityForecasts::draw(int i, int draw, BySex<std::vector<double>>& rates) const {
  for (int sex = 0; sex < 3; ++sex) {
    rates[sex].resize(static_cast<std::size_t>(plan_.steps(i)) * last(i, sex).size());
  }
  const auto& forecast = forecasts_[i];
  if (!forecast) return Status::missing;
  forecast->draw(plan_.step(i), plan_.streams(i), draw, {rates[0], rates[1], rates[2]});
  return Status::ok;
}

MigrationForecasts::MigrationForecasts(const Rcpp::List& model, int threads)
    : plan_(model), forecasts_(plan_.size()) {
  const BlockColumn rates(list_in(model, "series"), "rate");
  const Rcpp::List known = model["world"];
  const MigrationExperience world{known["lasting"], known["swing"], known["shared"]};
  parallel_for(plan_.size(), threads, [&](int i) {
    if (plan_.usable(i)) forecasts_[i].emplace(plan_.years(i), rates[i], world);
  });
}

Status MigrationForecasts::draw(int i, int draw, Output rates) const {
  const auto& forecast = forecasts_[i];
  if (!forecast) return Status::missing;
  forecast->draw(plan_.step(i), plan_.streams(i).branch(draw), rates);
  return Status::ok;
}

}  // namespace fertilis
