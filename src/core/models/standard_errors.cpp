#include "core/models/standard_errors.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "core/models/model_comparison.h"

namespace fertilis {
namespace {

// Refits that test the delta method, in pairs of opposite disturbances.
constexpr int kTrialPairs = 8;
// How far they may stray from what it predicts, as a root mean square in standard errors.
constexpr double kMostStraying = 0.6;

constexpr Parameters kNoErrors = {kUndefined, kUndefined, kUndefined, kUndefined};

// The change in the published parameters for a small change in the working ones.
Parameters published_change(const Model& model, const Parameters& working,
                            const Parameters& moves) {
  constexpr double kStep = 1e-7;
  const Parameters here = model.to_published(working);
  Parameters change{};
  for (int j = 0; j < model.size(); ++j) {
    Parameters moved = working;
    moved[j] += kStep;
    const Parameters there = model.to_published(moved);
    for (int i = 0; i < model.size(); ++i) change[i] += (there[i] - here[i]) / kStep * moves[j];
  }
  return change;
}

// The curvature of the cost. That which steers the search leaves out the part that comes from the
// model's misfit, and so would misjudge how far chance moves a curve that fits loosely.
ParameterMatrix full_curvature(const Model& model, Comparison& comparison,
                               const Parameters& working) {
  constexpr double kStep = 1e-4;
  const Box& box = box_around(model, working);
  ParameterMatrix curvature{};
  for (int j = 0; j < model.size(); ++j) {
    Parameters below = working;
    Parameters above = working;
    below[j] = std::max(box.lower[j], working[j] - kStep);
    above[j] = std::min(box.upper[j], working[j] + kStep);
    const Parameters from = comparison.at(below, box).descent;
    const Parameters to = comparison.at(above, box).descent;
    for (int i = 0; i < model.size(); ++i) {
      const double half = 0.5 * (from[i] - to[i]) / (above[j] - below[j]);
      curvature[i][j] += half;
      curvature[j][i] += half;
    }
  }
  return curvature;
}

// Disturbs each rate by its standard error, up or down in a fixed order, and fits again. Returns
// how far the published parameters stray from what their `slopes` in the rates predict.
Parameters straying(const Model& model, const Schedule& schedule, Values rate_se,
                    const ModelFit& fit, const std::vector<Parameters>& slopes) {
  const Parameters estimates = model.to_published(fit.working);
  std::mt19937 coin;
  std::vector<double> shocks(schedule.size());
  std::vector<double> rates(schedule.size());
  Parameters squares{};
  for (int trial = 0; trial < 2 * kTrialPairs; ++trial) {
    Parameters predicted = estimates;
    for (int group = 0; group < schedule.size(); ++group) {
      if (trial % 2 == 0) shocks[group] = coin() % 2 == 0 ? rate_se[group] : -rate_se[group];
      rates[group] =
          std::max(0.0, schedule.rate[group] + (trial % 2 == 0 ? 1 : -1) * shocks[group]);
      for (int j = 0; j < model.size(); ++j) {
        predicted[j] += slopes[group][j] * (rates[group] - schedule.rate[group]);
      }
    }
    const ModelFit refit = fit_least_squares(model, {schedule.age, schedule.width, rates});
    if (failed(refit.status)) return kNoErrors;
    const Parameters found = model.to_published(refit.working);
    for (int j = 0; j < model.size(); ++j) squares[j] += std::pow(found[j] - predicted[j], 2);
  }
  for (double& square : squares) square = std::sqrt(square / (2 * kTrialPairs));
  return squares;
}

}  // namespace

StandardErrors standard_errors(const Model& model, const Schedule& schedule, Values rate_se,
                               const ModelFit& fit) {
  if (has_missing(rate_se)) return {kNoErrors, kUndefined};
  Comparison comparison(model, schedule);
  ParameterMatrix curvature = full_curvature(model, comparison, fit.working);
  const Quadratic local = comparison.at(fit.working, box_around(model, fit.working));
  // On a bound or a kink the cost is no bowl, but the search's curvature still serves the level.
  Parameters any{};
  const bool in_bowl =
      fit.status != Status::on_bound && solve_symmetric(curvature, model.size(), any);
  if (!in_bowl) curvature = local.curvature;
  for (int j = 0; j < model.size(); ++j) {
    // Infinite curvature holds a parameter on its bound.
    if (is_on_bound(model, fit.working, j)) curvature[j][j] = std::numeric_limits<double>::max();
  }

  std::vector<Parameters> slopes(schedule.size());
  Parameters variances{};
  double tfr_variance = 0.0;
  for (int group = 0; group < schedule.size(); ++group) {
    Parameters moves = comparison.pull(group);
    if (!solve_symmetric(curvature, model.size(), moves)) return {kNoErrors, kUndefined};
    slopes[group] = published_change(model, fit.working, moves);
    for (int j = 0; j < model.size(); ++j) {
      variances[j] += std::pow(rate_se[group] * slopes[group][j], 2);
    }
    tfr_variance += std::pow(rate_se[group] * comparison.tfr_change(group, moves), 2);
  }

  StandardErrors errors = {kNoErrors, std::sqrt(tfr_variance)};
  if (!in_bowl) return errors;
  const Parameters strayed = straying(model, schedule, rate_se, fit, slopes);
  for (int j = 0; j < model.size(); ++j) {
    const double error = std::sqrt(variances[j]);
    if (strayed[j] <= kMostStraying * error) errors.published[j] = error;
  }
  return errors;
}

}  // namespace fertilis
