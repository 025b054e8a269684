#include "core/models/coale_trussell_solve.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace fertilis {
namespace {

constexpr double kExactCost = 1e-14;

const Model& model() {
  static const Model& found = model_named("coale_trussell");
  return found;
}

// The model's schedule, at any scale, in single years or in the groups of another schedule.
class Trial {
 public:
  Trial() : curve_(*model().own_ages), ages_(curve_.years()), widths_(curve_.years(), 1.0) {
    std::iota(ages_.begin(), ages_.end(), curve_.ages().first);
  }
  explicit Trial(const Schedule& groups)
      : curve_(*model().own_ages),
        ages_(groups.age.begin(), groups.age.end()),
        widths_(groups.width.begin(), groups.width.end()) {}

  Schedule at(const Parameters& working) {
    rates_.resize(ages_.size());
    const Schedule schedule = {ages_, widths_, rates_};
    model().trace(working, curve_);
    average_over_groups(curve_.values(), curve_.ages(), schedule, rates_);
    return schedule;
  }

  // Over all the model's ages, at the last point.
  double total() { return std::accumulate(curve_.values().begin(), curve_.values().end(), 0.0); }

 private:
  Curve curve_;
  std::vector<double> ages_;
  std::vector<double> widths_;
  std::vector<double> rates_;
};

// Puts a ratio on about the scale of an age, and keeps small ratios from counting for nothing.
double ratio_gap(double found, double wanted) {
  return 10.0 * (std::sqrt(found) - std::sqrt(wanted));
}

double distance_from_paper(const Parameters& working) {
  const auto beyond = [](double value, double lower, double upper) {
    return std::abs(value - std::clamp(value, lower, upper)) / (upper - lower);
  };
  const double tie_break = working[0] < 15.0 ? 1e-6 : 0.0;
  return beyond(working[0], 12.5, 18.0) + beyond(working[1], std::log(0.2), std::log(1.8)) +
         beyond(working[2], 0.0, 3.9) + tie_break;
}

using Gaps = std::function<Parameters(const ScheduleSummary&)>;
using Distance = std::function<double(const Parameters&)>;

// Starts twice in each of the model's searches, since one side of the jump may hold two solutions.
// k and m are held where defined.
Minimum solve(Trial& trial, const Gaps& gaps, double k, double m, const Distance& distance) {
  const auto residuals = [&](const Parameters& at) {
    return gaps(summarise_schedule(trial.at(at)));
  };
  // With k held, the first search on each side of the jump stands for them all.
  const std::size_t count = std::isnan(k) ? model().searches.size() : 2;
  Minimum best;
  for (std::size_t i = 0; i < count; ++i) {
    Box box = model().searches[i].box;
    const Axis& pace = model().searches[i].grid[1];
    if (!std::isnan(k)) box.lower[1] = box.upper[1] = std::log(k);
    if (!std::isnan(m)) box.lower[2] = box.upper[2] = m;
    const bool early = box.lower[0] < 15.0;
    const std::array<Parameters, 2> starts = {
        {{early ? 13.0 : 17.0, 0.5 * (pace.from + pace.to), 1.0},
         {early ? 14.5 : 16.0, pace.from, 2.0}}};
    for (const Parameters& start : starts) {
      Minimum found = solve_equations(residuals, box, start);
      found.converged = found.cost < kExactCost;
      const bool both_exact = found.converged && best.converged;
      if (both_exact ? distance(found.at) < distance(best.at) : found.cost < best.cost)
        best = found;
    }
  }
  return best;
}

CoaleTrussellSolution solve_single_years(Trial& trial, const Gaps& gaps, double k, double m) {
  const Minimum best = solve(trial, gaps, k, m, distance_from_paper);
  if (!std::isfinite(best.cost)) return {};
  const Parameters found = model().to_published(best.at);
  return {best.converged ? Status::ok : Status::not_converged,
          found[0],
          found[1],
          found[2],
          1.0,
          summarise_schedule(trial.at(best.at))};
}

Gaps moment_gaps(double mean_age, double sd_age, double r1) {
  return [=](const ScheduleSummary& s) {
    return Parameters{s.mean_age - mean_age, s.sd_age - sd_age, ratio_gap(s.r1, r1)};
  };
}

}  // namespace

CoaleTrussellSolution solve_moments(double mean_age, double sd_age, double r1) {
  if (std::isnan(mean_age + sd_age + r1)) return {Status::missing};
  Trial trial;
  return solve_single_years(trial, moment_gaps(mean_age, sd_age, r1), kUndefined, kUndefined);
}

CoaleTrussellSolution solve_mean_and_sd(double mean_age, double sd_age, double k) {
  const auto gaps = [=](const ScheduleSummary& s) {
    return Parameters{s.mean_age - mean_age, s.sd_age - sd_age};
  };
  Trial trial;
  return solve_single_years(trial, gaps, k, kUndefined);
}

CoaleTrussellSolution solve_parities(const std::array<double, 3>& parities, double m,
                                     double mean_age) {
  if (has_missing(parities) || (std::isnan(m) && std::isnan(mean_age))) return {Status::missing};
  if (!(0.0 < parities[0] && parities[0] < parities[1] && parities[1] < parities[2])) return {};
  const auto gaps = [&](const ScheduleSummary& s) {
    return Parameters{ratio_gap(s.par1, parities[0] / parities[1]),
                      ratio_gap(s.par2, parities[1] / parities[2]),
                      std::isnan(m) ? s.mean_age - mean_age : 0.0};
  };
  Trial trial;
  CoaleTrussellSolution solution = solve_single_years(trial, gaps, kUndefined, m);
  if (solution.status == Status::infeasible) return solution;
  const Schedule found = trial.at(model().to_working({solution.a0, solution.k, solution.m}));
  solution.tfr = parities[2] * trial.total() / mean_parity(found, 25.0, 30.0);
  return solution;
}

ModelFit fit_moments(const Schedule& schedule) {
  if (const Status status = can_fit(model(), schedule); status != Status::ok) return {status};
  const ScheduleSummary wanted = summarise_schedule(schedule);
  Trial trial(schedule);
  const auto distance = [&](const Parameters& working) {
    const Schedule found = trial.at(working);
    const double level = wanted.tfr / total_fertility(found);
    double total = 0.0;
    for (int i = 0; i < found.size(); ++i) {
      total += found.width[i] * std::abs(level * found.rate[i] - schedule.rate[i]);
    }
    return total;
  };
  const Gaps gaps = moment_gaps(wanted.mean_age, wanted.sd_age, wanted.r1);
  const Minimum best = solve(trial, gaps, kUndefined, kUndefined, distance);
  if (!std::isfinite(best.cost)) return {Status::infeasible};
  const double level = wanted.tfr / total_fertility(trial.at(best.at));
  return {fit_status(model(), best.at, best.converged), best.at, level * trial.total()};
}

}  // namespace fertilis
