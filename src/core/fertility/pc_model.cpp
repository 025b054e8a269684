#include "core/fertility/pc_model.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/numeric/symmetric.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

constexpr std::array<double, 4> kSpanBounds = {0.0, 25.0, 35.0, 1000.0};

// Rates nearer to zero than this are rounding error.
constexpr double kNegligible = 1e-14;

int span_of(double age) { return (age >= kSpanBounds[1]) + (age >= kSpanBounds[2]); }

// A weighted sum of the model's rates, or its logarithm, and the value that it should have.
struct Target {
  std::vector<double> weights;
  double value;
  bool log;
};

std::vector<double> years_within(const PcBasis& basis, double from, double to) {
  std::vector<double> years(basis.ages());
  for (int i = 0; i < basis.ages(); ++i) {
    const double end = std::min(to, basis.age[i] + basis.width[i]);
    years[i] = std::max(0.0, end - std::max(from, basis.age[i]));
  }
  return years;
}

// The sum of squared misses of the targets, and the normal equations of a step that lessens it.
struct Linearised {
  double loss;
  std::vector<double> curvature;
  std::vector<double> pull;
};

Linearised linearise(const PcBasis& basis, const std::vector<Target>& targets, Values scores) {
  const int count = basis.components();
  std::vector<double> rates(basis.ages());
  pc_rates(basis, scores, rates);
  Linearised at{0.0, std::vector<double>(static_cast<std::size_t>(count) * count),
                std::vector<double>(count)};
  std::vector<double> response(basis.ages());
  std::vector<double> gradient(count);
  for (const Target& target : targets) {
    const double sum = dot(target.weights, rates);
    const double miss = target.log ? std::log(target.value / sum) : target.value - sum;
    for (int i = 0; i < basis.ages(); ++i) {
      response[i] = target.weights[i] * basis.sd[i] * (basis.log ? rates[i] : 1.0);
    }
    for (int k = 0; k < count; ++k) {
      gradient[k] = dot(response, basis.loading(k)) / (target.log ? sum : 1.0);
    }
    at.loss += miss * miss;
    for (int k = 0; k < count; ++k) {
      at.pull[k] += gradient[k] * miss;
      for (int j = 0; j < count; ++j) at.curvature[k * count + j] += gradient[k] * gradient[j];
    }
  }
  return at;
}

// The shortest solution of the normal equations, which need not have just one.
std::vector<double> shortest_step(const Linearised& at) {
  constexpr double kSingular = 1e-13;
  std::vector<double> step(at.pull.size());
  Spectrum spectrum = decompose_symmetric(at.curvature, static_cast<int>(step.size()));
  for (int k = 0; k < spectrum.size() && spectrum.values[k] > kSingular * spectrum.values[0]; ++k) {
    const double length = dot(spectrum.vector(k), at.pull) / spectrum.values[k];
    for (int j = 0; j < spectrum.size(); ++j) step[j] += length * spectrum.vector(k)[j];
  }
  return step;
}

struct Descent {
  double loss;
  bool settled;
};

// Gauss-Newton from the mean schedule, halving a step that fails. A linear model needs one step.
Descent approach(const PcBasis& basis, const std::vector<Target>& targets, Output scores) {
  constexpr int kMostSteps = 500;
  constexpr double kSmallestStep = 1e-11;
  std::fill(scores.begin(), scores.end(), 0.0);
  Linearised at = linearise(basis, targets, scores);
  std::vector<double> step = shortest_step(at);
  std::vector<double> trial(step.size());
  for (int tried = 0; tried < kMostSteps; ++tried) {
    if (dot(step, step) < kSmallestStep * kSmallestStep) return {at.loss, true};
    for (int k = 0; k < scores.size(); ++k) trial[k] = scores[k] + step[k];
    Linearised next = linearise(basis, targets, trial);
    if (next.loss < at.loss) {
      std::copy(trial.begin(), trial.end(), scores.begin());
      at = std::move(next);
      step = shortest_step(at);
    } else {
      for (double& part : step) part *= 0.5;
    }
  }
  return {at.loss, false};
}

}  // namespace

PartialSums partial_sums(double tfr, double p1, double p3) {
  return {tfr * p1, tfr * std::max(0.0, 1.0 - p1 - p3), tfr * p3};
}

PartialSums partial_sums(const Schedule& schedule) {
  const double young = cumulative_fertility(schedule, kSpanBounds[1]);
  const double not_old = cumulative_fertility(schedule, kSpanBounds[2]);
  return {young, not_old - young, total_fertility(schedule) - not_old};
}

void pc_rates(const PcBasis& basis, Values scores, Output rates) {
  for (int i = 0; i < basis.ages(); ++i) {
    double standardised = 0.0;
    for (int k = 0; k < basis.components(); ++k) standardised += basis.loading(k)[i] * scores[k];
    const double value = basis.mean[i] + basis.sd[i] * standardised;
    rates[i] = basis.log ? std::exp(value) : value;
  }
}

Status solve_partial_sums(const PcBasis& basis, const PartialSums& sums, Output scores) {
  constexpr double kLargestMiss = 1e-9;
  std::vector<Target> targets;
  for (std::size_t span = 0; span < sums.size(); ++span) {
    if (basis.log && sums[span] <= 0.0) return Status::infeasible;
    targets.push_back(
        {years_within(basis, kSpanBounds[span], kSpanBounds[span + 1]), sums[span], basis.log});
  }
  const bool met = approach(basis, targets, scores).loss < kLargestMiss * kLargestMiss;
  return met ? Status::ok : Status::not_converged;
}

Status fit_pc_least_squares(const PcBasis& basis, const Schedule& schedule, Output scores) {
  std::vector<Target> targets;
  for (int group = 0; group < schedule.size(); ++group) {
    const double from = schedule.age[group];
    std::vector<double> weights = years_within(basis, from, from + schedule.width[group]);
    const double root_width = std::sqrt(schedule.width[group]);
    for (double& weight : weights) weight /= root_width;
    if (dot(weights, weights) > 0.0) {
      targets.push_back({std::move(weights), schedule.rate[group] * root_width, false});
    }
  }
  if (static_cast<int>(targets.size()) < basis.components()) return Status::infeasible;
  return approach(basis, targets, scores).settled ? Status::ok : Status::not_converged;
}

bool impose_partial_sums(const PcBasis& basis, const PartialSums& sums, Output rates) {
  const bool negative = *std::min_element(rates.begin(), rates.end()) < -kNegligible;
  PartialSums positive{};
  PartialSums years{};
  for (int i = 0; i < basis.ages(); ++i) {
    rates[i] = std::max(0.0, rates[i]);
    positive[span_of(basis.age[i])] += rates[i] * basis.width[i];
    years[span_of(basis.age[i])] += basis.width[i];
  }
  for (int i = 0; i < basis.ages(); ++i) {
    const int span = span_of(basis.age[i]);
    rates[i] = sums[span] * (positive[span] > 0.0 ? rates[i] / positive[span] : 1.0 / years[span]);
  }
  return negative;
}

Status remove_negative_rates(const PcBasis& basis, Output rates) {
  if (*std::min_element(rates.begin(), rates.end()) >= 0.0) return Status::ok;
  PartialSums sums{};
  for (int i = 0; i < basis.ages(); ++i) sums[span_of(basis.age[i])] += rates[i] * basis.width[i];
  const double total = sums[0] + sums[1] + sums[2];
  if (total <= 0.0) return Status::infeasible;
  for (double& sum : sums) sum = std::max(0.0, sum);
  const double scale = total / (sums[0] + sums[1] + sums[2]);
  for (double& sum : sums) sum *= scale;
  return impose_partial_sums(basis, sums, rates) ? Status::adjusted : Status::ok;
}

}  // namespace fertilis
