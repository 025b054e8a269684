#include "core/estimation/area_variation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/numeric/symmetric.h"

namespace fertilis {
namespace {

// The standard deviation of the log level that goes with one of each of the world's shapes.
constexpr double kWorldLevel = 0.3;
// The variances of areas over those of the world are lognormal with this median. So is their
// roughness over the HFD's, with a median of 1. Both logs have this standard deviation.
constexpr double kUsualScale = 0.2;
constexpr double kLogUncertainty = 1.2;
// The world's pattern of covariance counts as much as this many areas that are known exactly.
constexpr double kPriorAreas = 8.0;
// No step changes a log variance by more than this.
constexpr double kLongestStep = 1.0;

double limited(double step) { return std::clamp(step, -kLongestStep, kLongestStep); }

// Axes of the scores along which the areas' information is uncorrelated, as columns.
SmallMatrix principal_axes(const std::vector<VariationEvidence>& evidence) {
  SmallMatrix covariance(kScoreCount, kScoreCount);
  for (const VariationEvidence& part : evidence) covariance.add(part.score_covariance);
  const Spectrum spectrum = decompose_symmetric(covariance.cells(), kScoreCount);
  SmallMatrix axes(kScoreCount, kScoreCount);
  std::copy(spectrum.vectors.begin(), spectrum.vectors.end(), axes.cells().begin());
  return axes.transposed();
}

}  // namespace

AreaVariation::AreaVariation(const PoolAges& ages)
    : world_loadings_(ages.size(), kScoreCount),
      world_roughness_(ages.roughness()),
      mixing_(kScoreCount, kScoreCount) {
  const SmallMatrix shapes = ages.shapes();
  for (int group = 0; group < ages.size(); ++group) {
    world_loadings_[group][0] = kWorldLevel;
    std::copy(shapes[group].begin(), shapes[group].end(), &world_loadings_[group][1]);
  }
  for (int k = 0; k < kScoreCount; ++k) mixing_[k][k] = std::sqrt(kUsualScale);
  make_model();
}

void AreaVariation::improve(const std::vector<VariationEvidence>& evidence, double stride) {
  mixing_ = improve_scores(evidence, stride);
  improve_roughness(evidence, stride);
  make_model();
}

// The step is a change in the covariance of the scores, which is now the identity. Twice the slope
// and twice the information are kept for each of its cells.
SmallMatrix AreaVariation::improve_scores(const std::vector<VariationEvidence>& evidence,
                                          double stride) {
  const SmallMatrix axes = principal_axes(evidence);
  const SmallMatrix onto_axes = axes.transposed();
  SmallMatrix slope(kScoreCount, kScoreCount);
  SmallMatrix information(kScoreCount, kScoreCount);
  Scores known{};
  double areas = 0.0;
  for (const VariationEvidence& part : evidence) areas += part.areas;
  for (const VariationEvidence& part : evidence) {
    const SmallMatrix unknown = onto_axes * part.score_covariance * axes;
    slope.add(onto_axes * part.score_products * axes);
    slope.add(unknown);
    for (int j = 0; j < kScoreCount; ++j) {
      slope[j][j] -= part.areas;
      known[j] += std::max(0.0, part.areas - unknown[j][j]) / areas;
      for (int k = 0; k < kScoreCount; ++k) {
        information[j][k] +=
            (part.areas - unknown[j][j]) * (part.areas - unknown[k][k]) / part.areas;
      }
    }
  }

  // The prior ties the diagonal to the scale, so the two take their step together.
  const SmallMatrix mixing = mixing_ * axes;
  const SmallMatrix world = inverse(mixing.transposed() * mixing);
  const double scale = kUsualScale * std::exp(log_scale_);
  double scale_information = 2.0 / (kLogUncertainty * kLogUncertainty);
  double scale_slope = -log_scale_ * scale_information;
  Scores tie{};
  for (int j = 0; j < kScoreCount; ++j) tie[j] = kPriorAreas * std::max(1.0, scale * world[j][j]);
  for (int j = 0; j < kScoreCount; ++j) {
    for (int k = 0; k < kScoreCount; ++k) {
      slope[j][k] += kPriorAreas * (scale * world[j][k] - (j == k ? 1.0 : 0.0));
      information[j][k] += tie[j] + tie[k] - kPriorAreas;
    }
    const double share = tie[j] / information[j][j];
    scale_slope += kPriorAreas * (1.0 - scale * world[j][j]) + share * slope[j][j];
    scale_information += tie[j] * (1.0 - share);
  }
  const double scale_step = limited(scale_slope / scale_information);
  log_scale_ += stride * scale_step;

  // Prasad and Rao's allowance, from the variance of each cell and the share that areas determine.
  for (int j = 0; j < kScoreCount; ++j) {
    const double share = tie[j] / information[j][j];
    doubt_[j] = (1.0 / information[j][j] + 2.0 * share * share / scale_information) * known[j];
    for (int k = 0; k < kScoreCount; ++k) doubt_[j] += known[k] / information[j][k];
  }

  // A triangular root keeps the covariance positive, whatever the step.
  SmallMatrix root(kScoreCount, kScoreCount);
  for (int j = 0; j < kScoreCount; ++j) {
    root[j][j] =
        std::exp(0.5 * stride * limited((slope[j][j] + tie[j] * scale_step) / information[j][j]));
    for (int k = j + 1; k < kScoreCount; ++k)
      root[j][k] = stride * limited(slope[j][k] / information[j][k]);
  }
  return mixing * root;
}

void AreaVariation::improve_roughness(const std::vector<VariationEvidence>& evidence,
                                      double stride) {
  double information = 2.0 / (kLogUncertainty * kLogUncertainty);
  double slope = -log_roughness_ * information;
  for (const VariationEvidence& part : evidence) {
    slope += part.roughness_squares - part.roughness_determined;
    information += part.roughness_information;
  }
  roughness_doubt_ = 2.0 / information;
  log_roughness_ += stride * limited(slope / (information + std::abs(slope)));
}

AreaModel AreaVariation::cautious_model() const {
  SmallMatrix loadings = model_.loadings;
  for (int group = 0; group < loadings.rows(); ++group) {
    for (int k = 0; k < kScoreCount; ++k) loadings[group][k] *= std::sqrt(1.0 + 2.0 * doubt_[k]);
  }
  std::vector<double> roughness = model_.roughness;
  for (double& variance : roughness) variance *= std::exp(0.5 * roughness_doubt_);
  return {std::move(loadings), std::move(roughness)};
}

void AreaVariation::make_model() {
  std::vector<double> roughness = world_roughness_;
  for (double& variance : roughness) variance *= std::exp(log_roughness_);
  model_ = AreaModel(world_loadings_ * mixing_, std::move(roughness));
}

}  // namespace fertilis
