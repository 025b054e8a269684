#include "core/models/model_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/models/model_comparison.h"
#include "core/models/model_starts.h"

namespace fertilis {
namespace {

// Every search is taken far enough to rank it, and only the best to the end.
constexpr double kRankingTolerance = 1e-5;
constexpr double kFinalTolerance = 1e-12;
// A search moves on from one minimum to those around it while that brings the cost down.
constexpr int kMostRounds = 8;
constexpr double kWorthwhileShare = 0.999;
// A fitted rate below this share of the observed one is as good as no births.
constexpr double kNextToNone = 0.01;

// The minimum below `start`, or the best in the model's refuges from it.
Minimum descend_from(const Model& model, Comparison& comparison, const Box& box,
                     const Parameters& start, double tolerance) {
  Minimum best;
  std::vector<std::pair<Box, Parameters>> waiting = {{box, start}};
  while (!waiting.empty()) {
    const std::pair<Box, Parameters> next = waiting.back();
    waiting.pop_back();
    const auto objective = [&](const Parameters& at) { return comparison.at(at, next.first); };
    const Minimum found = minimise(objective, next.first, next.second, tolerance);
    const std::vector<Box> refuges =
        model.refuges != nullptr ? model.refuges(found.at, next.first) : std::vector<Box>();
    for (const Box& refuge : refuges) waiting.emplace_back(refuge, found.at);
    if (refuges.empty() && found.cost <= best.cost) best = found;
  }
  return best;
}

}  // namespace

Status can_fit(const Model& model, const Schedule& schedule) {
  if (has_missing(schedule.rate)) return Status::missing;
  const bool enough = schedule.size() > model.size() && total_fertility(schedule) > 0.0;
  return enough ? Status::ok : Status::infeasible;
}

Status fit_status(const Model& model, const Parameters& working, bool converged) {
  if (!converged) return Status::not_converged;
  for (int j = 0; j < model.size(); ++j) {
    if (is_on_bound(model, working, j)) return Status::on_bound;
  }
  return Status::ok;
}

ModelFit fit_least_squares(const Model& model, const Schedule& schedule) {
  if (const Status status = can_fit(model, schedule); status != Status::ok) return {status};
  Comparison comparison(model, schedule);
  Minimum best;
  const auto descend = [&](const Box& box, const Parameters& start, double tolerance) {
    const Minimum found = descend_from(model, comparison, box, start, tolerance);
    if (found.cost <= best.cost) best = found;
  };
  const std::vector<StartGrid>& grids = start_grids(model);
  for (std::size_t i = 0; i < grids.size(); ++i) {
    descend(model.searches[i].box, grids[i].nearest(schedule), kRankingTolerance);
  }
  if (!std::isfinite(best.cost)) return {Status::infeasible};
  for (int round = 0; model.neighbours != nullptr && round < kMostRounds; ++round) {
    const double before = best.cost;
    for (const Parameters& start : model.neighbours(best.at)) {
      descend(box_around(model, start), start, kRankingTolerance);
    }
    if (best.cost > kWorthwhileShare * before) break;
  }
  const bool converged = best.converged;
  descend(box_around(model, best.at), best.at, kFinalTolerance);
  comparison.at(best.at, box_around(model, best.at));
  if (!(comparison.tfr() > 0.0)) return {Status::infeasible};
  return {fit_status(model, best.at, converged || best.converged), best.at, comparison.tfr()};
}

FitErrors fit_errors(const Schedule& observed, const Schedule& fitted) {
  double between = 0.0;
  double chi_square = 0.0;
  double unfitted = 0.0;
  int first = 0;
  for (int group = 0; group < observed.size(); ++group) {
    const double lower = observed.age[group];
    const double upper = lower + observed.width[group];
    while (first < fitted.size() && fitted.age[first] + fitted.width[first] <= lower) ++first;
    double births = 0.0;
    for (int i = first; i < fitted.size() && fitted.age[i] < upper; ++i) {
      const double end = std::min(upper, fitted.age[i] + fitted.width[i]);
      births += fitted.rate[i] * (end - std::max(lower, fitted.age[i]));
    }
    const double rate = births / observed.width[group];
    const double gap = observed.rate[group] - rate;
    between += std::abs(gap) * observed.width[group];
    if (rate > kFaintestCurve) chi_square += 1000.0 * gap * gap / rate;
    if (rate < kNextToNone * observed.rate[group]) unfitted += gap * observed.width[group];
  }
  const double total = total_fertility(observed);
  return {ratio(between, total), chi_square, ratio(unfitted, total)};
}

}  // namespace fertilis
