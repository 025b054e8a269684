#include "forecast_inputs.h"

#include "mortality_blocks.h"

namespace fertilis {
namespace {

Rcpp::List part_of(const Rcpp::List& list, const char* name) { return list[name]; }

template <typename Value>
Value planned(const Rcpp::List& model, const char* name) {
  return Rcpp::as<Value>(part_of(model, "plan")[name]);
}

// A column that the blocks may lack.
std::optional<BlockColumn> column_if_there(const Rcpp::List& blocks, const char* name) {
  if (!part_of(blocks, "columns").containsElementNamed(name)) return std::nullopt;
  return BlockColumn(blocks, name);
}

FertilityExperience fertility_experience(const Rcpp::List& world) {
  const Values tfr = doubles_in(world, "tfr");
  return {{tfr, doubles_in(world, "log_tfr_change")},
          {tfr, doubles_in(world, "mean_age_change")},
          world["tfr_shared"],
          world["mean_age_shared"]};
}

}  // namespace

ForecastPlan::ForecastPlan(const Rcpp::List& model)
    : years_(part_of(model, "series"), "year"),
      blocks_(part_of(model, "series"), "block"),
      step_(planned<std::vector<int>>(model, "step")),
      steps_(planned<std::vector<int>>(model, "steps")),
      status_(planned<std::vector<int>>(model, "status")),
      shared_(planned<std::string>(model, "shared_stream")) {
  for (const std::string& name : planned<std::vector<std::string>>(model, "own_stream")) {
    own_.emplace_back(name);
  }
}

FertilityForecasts::FertilityForecasts(const Rcpp::List& model, int threads)
    : plan_(model), schedules_(part_of(model, "blocks")), forecasts_(plan_.size()) {
  const auto exposures = column_if_there(part_of(model, "blocks"), "exposure");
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
  return forecast ? forecast->draw(plan_.step(i), plan_.streams(i, draw), rates) : Status::missing;
}

}  // namespace fertilis
