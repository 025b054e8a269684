#include "core/estimation/area_band.h"

#include <algorithm>
#include <cmath>

#include "core/estimation/area_estimate.h"

namespace fertilis {
namespace {

// Departures follow Student's t with this many degrees of freedom, so that an area truly unlike the
// others is neither forced into line nor makes them all uncertain.
constexpr double kDegreesOfFreedom = 8.0;
// No step changes a log rate by more than this.
constexpr double kLongestStep = 1.5;

}  // namespace

void PooledArea::expect_births(Output expected) const {
  for (int group = 0; group < expected.size(); ++group) {
    expected[group] = standard_births[group] * std::exp(log_ratio[group]);
  }
}

struct AreaBand::Work {
  explicit Work(const AreaModel& model)
      : posterior(model),
        expected(model.groups()),
        weighted(model.groups()),
        departure(model.groups()) {}

  AreaPosterior posterior;
  std::vector<double> expected;
  std::vector<double> weighted;
  std::vector<double> departure;
};

AreaBand::AreaBand(Span<PooledArea> areas)
    : areas_(areas), shift_(areas.front().births.size()), common_variance_(shift_.size()) {}

void AreaBand::improve(const AreaModel& model, Values common) {
  mean_births_.assign(model.groups(), 0.0);
  mean_spread_ = 0.0;
  slope_.assign(model.groups(), 0.0);
  evidence_ = {};
  evidence_.areas = areas_.size();
  movement_ = 0.0;
  Work work(model);
  for (PooledArea& area : areas_) improve_area(area, common, work);
  for (double& births : mean_births_) births /= areas_.size();
  mean_spread_ /= areas_.size();
  movement_ = std::sqrt(movement_ / areas_.size() / model.groups());
}

// Near the present rates, a Poisson count is a normal observation of the log rate, whose precision
// is the expected count. That count is the mean over the posterior, not its value at the mode: the
// mode would bias rates that rest on few births.
void AreaBand::improve_area(PooledArea& area, Values common, Work& work) {
  auto& [posterior, expected, weighted, departure] = work;
  for (int group = 0; group < common.size(); ++group) area.log_ratio[group] += shift_[group];
  area.expect_births(expected);
  posterior.observe(expected, area.spread);
  for (int group = 0; group < common.size(); ++group) {
    area.variance[group] = posterior.variance(group) + common_variance_[group];
    const double present =
        area.log_ratio[group] - mean_above_middle(area.variance[group]) - common[group];
    weighted[group] = expected[group] * (present - 1.0) + area.births[group];
  }
  const Scores scores = posterior.expect(weighted, departure);

  double squares = 0.0;
  double determined = 0.0;
  double information = 0.0;
  double movement = 0.0;
  for (int group = 0; group < common.size(); ++group) {
    const double surprise = weighted[group] - expected[group] * departure[group];
    const double weight = posterior.weight[group];
    const double share =
        posterior.roughness[group] * weight * (1.0 - weight * posterior.score_variance[group]);
    squares += posterior.roughness[group] * surprise * surprise;
    determined += share;
    information += share * share;
    slope_[group] += surprise;
    mean_births_[group] += expected[group];

    const double variance = area.variance[group];
    const double step =
        common[group] + departure[group] + mean_above_middle(variance) - area.log_ratio[group];
    const double moved = step + shift_[group];
    area.log_ratio[group] += std::clamp(step, -kLongestStep, kLongestStep);
    movement += moved * moved / variance;
  }
  movement_ += movement;
  mean_spread_ += area.spread;
  evidence_.roughness_squares += squares;
  evidence_.roughness_determined += determined;
  evidence_.roughness_information += information;

  const double per_spread = 1.0 / area.spread;
  for (int j = 0; j < kScoreCount; ++j) {
    const double* covariance = &posterior.covariance[std::size_t{kScoreCount} * j];
    double* products = evidence_.score_products[j].data();
    double* unknown = evidence_.score_covariance[j].data();
    const double score = per_spread * scores[j];
    FERTILIS_SIMD
    for (int k = 0; k < kScoreCount; ++k) {
      products[k] += score * scores[k];
      unknown[k] += per_spread * covariance[k];
    }
    squares += score * scores[j];
    determined += 1.0 - per_spread * covariance[j];
  }
  area.spread = (kDegreesOfFreedom + area.spread * squares) / (kDegreesOfFreedom + determined);
}

void AreaBand::set_variances(const AreaModel& model) {
  Work work(model);
  for (PooledArea& area : areas_) {
    area.expect_births(work.expected);
    work.posterior.observe(work.expected, area.spread);
    for (int group = 0; group < model.groups(); ++group) {
      area.variance[group] = work.posterior.variance(group) + common_variance_[group];
    }
  }
}

AreaPosterior AreaBand::mean_posterior(const AreaModel& model) const {
  AreaPosterior posterior(model);
  posterior.observe(mean_births_, mean_spread_);
  return posterior;
}

SmallMatrix AreaBand::information(const AreaModel& model) const {
  const AreaPosterior posterior = mean_posterior(model);
  const SmallMatrix weighted = posterior.weighted_loadings();
  SmallMatrix information(model.groups(), model.groups());
  // What the scores can explain says nothing of the common schedule.
  information.add(weighted * posterior.covariance_matrix() * weighted.transposed(), -areas_.size());
  for (int group = 0; group < model.groups(); ++group) {
    information[group][group] += areas_.size() * posterior.weight[group];
  }
  return information;
}

// A change or an error in the common schedule passes into an area's rates, less the part that its
// scores and roughness take up.
void AreaBand::follow(const AreaModel& model, const CommonSchedule& common) {
  const AreaPosterior posterior = mean_posterior(model);
  const Values change = common.last_change();
  std::vector<double> weighted(model.groups());
  for (int group = 0; group < model.groups(); ++group) {
    weighted[group] = mean_births_[group] * change[group];
  }
  posterior.expect(weighted, shift_);
  for (int group = 0; group < model.groups(); ++group) {
    shift_[group] = std::clamp(change[group] - shift_[group], -kLongestStep, kLongestStep);
  }

  const SmallMatrix& common_covariance = common.covariance();
  const SmallMatrix gain = posterior.weighted_loadings() * posterior.covariance_matrix();
  const SmallMatrix joint = gain.transposed() * common_covariance;
  const SmallMatrix score_covariance = joint * gain;
  const SmallMatrix with_scores = joint.transposed();
  const SmallMatrix loaded = model.loadings * score_covariance;
  for (int group = 0; group < model.groups(); ++group) {
    const Values loadings = model.loadings[group];
    const double left = common_covariance[group][group] - 2.0 * dot(loadings, with_scores[group]) +
                        dot(loadings, loaded[group]);
    const double weight = posterior.weight[group];
    common_variance_[group] =
        posterior.damping[group] * posterior.damping[group] * std::max(left, 0.0);
    evidence_.roughness_determined -=
        areas_.size() * posterior.roughness[group] * weight * weight * left;
  }
  evidence_.score_covariance.add(score_covariance, areas_.size() / mean_spread_);
}

}  // namespace fertilis
