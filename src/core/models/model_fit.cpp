#include "core/models/model_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/models/model_starts.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// Every search is taken far enough to rank it, and only the best to the end.
constexpr double kRankingTolerance = 1e-5;
constexpr double kFinalTolerance = 1e-12;
// A search moves on from one minimum to those around it while that brings the cost down.
constexpr int kMostRounds = 8;
constexpr double kWorthwhileShare = 0.999;
constexpr double kFaintestCurve = 1e-100;

// A model's curve beside observed rates. The best level for a curve is a ratio of sums, so the
// search runs over the other parameters alone (variable projection). Both are multiplied by the
// root of each width, so that plain sums of squares are weighted by it.
class Comparison {
 public:
  Comparison(const Model& model, const Schedule& schedule)
      : model_(model),
        schedule_(schedule),
        curve_(model.own_ages.value_or(AgeRange{schedule.first_age(), schedule.end_age()})),
        grouped_({0, schedule.size()}),
        same_ages_(curve_.ages().first == schedule.first_age() &&
                   curve_.years() == schedule.size() && schedule.years() == schedule.size()),
        weights_(schedule.size()),
        rates_(schedule.size()) {
    for (int i = 0; i < schedule.size(); ++i) {
      weights_[i] = std::sqrt(schedule.width[i]);
      rates_[i] = weights_[i] * schedule.rate[i];
    }
    observed_squares_ = dot(rates_, rates_);
  }

  // The squared error as a share of the observed sum of squares.
  Quadratic at(const Parameters& working, const Box& box) {
    trace(working, box);
    Quadratic local;
    const Values shape = values();
    const double squares = dot(shape, shape);
    if (!(squares > kFaintestCurve)) return local;
    const Values rates = rates_;
    level_ = dot(shape, rates) / squares;
    const auto squared_residual = [rates, shape, level = level_](int i) {
      const double residual = rates[i] - level * shape[i];
      return residual * residual;
    };
    local.cost = sum_terms(shape.size(), squared_residual) / observed_squares_;
    const double scale = level_ / observed_squares_;
    for (int j = 0; j < box.size; ++j) {
      // What a parameter does to the level is taken out of its slope.
      const Output slope = slopes(j);
      const double along = along_[j] = dot(slope, shape) / squares;
      FERTILIS_SIMD
      for (int i = 0; i < shape.size(); ++i) slope[i] -= along * shape[i];
      local.descent[j] = scale * dot(slope, rates);
      for (int i = 0; i <= j; ++i) {
        local.curvature[i][j] = local.curvature[j][i] = scale * level_ * dot(slope, slopes(i));
      }
    }
    return local;
  }

  // The rest describe the last point passed to at().
  double tfr() { return level_ * sum(curve_.values()); }

  // The change in the parameters, before division by the curvature, for a change in one rate.
  Parameters pull(int group) {
    Parameters pulls{};
    for (int j = 0; j < model_.size(); ++j) {
      pulls[j] = level_ * weights_[group] * slopes(j)[group] / observed_squares_;
    }
    return pulls;
  }

  // The change in tfr for a change in one rate, which moves the parameters by `moves`.
  double tfr_change(int group, const Parameters& moves) {
    const double total = sum(curve_.values());
    double change = total * weights_[group] * values()[group] / dot(values(), values());
    for (int j = 0; j < model_.size(); ++j) {
      const double projected = sum(curve_.slopes(j)) - (same_ages_ ? 0.0 : along_[j] * total);
      change += level_ * projected * moves[j];
    }
    return change;
  }

 private:
  Output values() { return same_ages_ ? curve_.values() : grouped_.values(); }
  Output slopes(int j) { return same_ages_ ? curve_.slopes(j) : grouped_.slopes(j); }

  void to_groups(Values single_years, Output weighted) const {
    average_over_groups(single_years, curve_.ages(), schedule_, weighted);
    if (schedule_.years() == schedule_.size()) return;
    for (int i = 0; i < weighted.size(); ++i) weighted[i] *= weights_[i];
  }

  void trace(const Parameters& working, const Box& box) {
    if (model_.traces_slopes) {
      model_.trace(working, curve_);
    } else {
      trace_by_differences(working, box);
    }
    if (same_ages_) return;
    to_groups(curve_.values(), values());
    for (int j = 0; j < box.size; ++j) to_groups(curve_.slopes(j), slopes(j));
  }

  void trace_by_differences(const Parameters& working, const Box& box) {
    const Values shape = curve_.values();
    for (int j = 0; j < box.size; ++j) {
      Parameters moved = working;
      moved[j] += difference_step(box, working, j);
      model_.trace(moved, curve_);
      std::copy(shape.begin(), shape.end(), curve_.slopes(j).begin());
    }
    model_.trace(working, curve_);
    for (int j = 0; j < box.size; ++j) {
      const Output slope = curve_.slopes(j);
      const double per_step = 1.0 / difference_step(box, working, j);
      for (int i = 0; i < shape.size(); ++i) slope[i] = (slope[i] - shape[i]) * per_step;
    }
  }

  const Model& model_;
  Schedule schedule_;
  Curve curve_;
  Curve grouped_;
  bool same_ages_;
  std::vector<double> weights_;
  std::vector<double> rates_;
  double observed_squares_ = 0.0;
  double level_ = kUndefined;
  Parameters along_{};
};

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

// The box that holds a point, or else the nearest.
const Box& box_around(const Model& model, const Parameters& working) {
  const auto distance = [&](const Box& box) {
    double total = 0.0;
    for (int j = 0; j < box.size; ++j) {
      total += std::abs(working[j] - std::clamp(working[j], box.lower[j], box.upper[j]));
    }
    return total;
  };
  const auto nearer = [&](const Search& a, const Search& b) {
    return distance(a.box) < distance(b.box);
  };
  return std::min_element(model.searches.begin(), model.searches.end(), nearer)->box;
}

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

// Each estimate is nearly linear in the rates, and the variance of a rate is rate / exposure.
StandardErrors standard_errors(const Model& model, const Schedule& schedule, Values exposure,
                               const ModelFit& fit) {
  const StandardErrors undefined = {{kUndefined, kUndefined, kUndefined, kUndefined}, kUndefined};
  Comparison comparison(model, schedule);
  ParameterMatrix curvature = comparison.at(fit.working, box_around(model, fit.working)).curvature;
  for (int j = 0; j < model.size(); ++j) {
    // Infinite curvature holds a parameter on its bound.
    if (is_on_bound(model, fit.working, j)) curvature[j][j] = std::numeric_limits<double>::max();
  }
  StandardErrors errors{};
  for (int group = 0; group < schedule.size(); ++group) {
    if (schedule.rate[group] == 0.0) continue;
    const double variance = ratio(schedule.rate[group], exposure[group]);
    Parameters moves = comparison.pull(group);
    if (!solve_symmetric(curvature, model.size(), moves)) return undefined;
    const Parameters change = published_change(model, fit.working, moves);
    for (int j = 0; j < model.size(); ++j) errors.published[j] += variance * change[j] * change[j];
    errors.tfr += variance * std::pow(comparison.tfr_change(group, moves), 2);
  }
  for (double& error : errors.published) error = std::sqrt(error);
  return {fit.status == Status::on_bound ? undefined.published : errors.published,
          std::sqrt(errors.tfr)};
}

FitErrors fit_errors(const Schedule& observed, const Schedule& fitted) {
  double between = 0.0;
  double chi_square = 0.0;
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
  }
  return {ratio(between, total_fertility(observed)), chi_square};
}

}  // namespace fertilis
