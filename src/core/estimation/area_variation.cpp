#include "core/estimation/area_variation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/numeric/symmetric.h"

namespace fertilis {
namespace {

// The standard deviation of the log level that goes with one of each of the world's shapes.
constexpr double kWorldLevel = 0.25;
// The variances of areas over those of the world are lognormal with this median. So is their
// roughness over the HFD's, with a median of 1. Both logs have this standard deviation.
constexpr double kUsualScale = 0.25;
constexpr double kLogUncertainty = 1.2;
constexpr double kLogInformation = 2.0 / (kLogUncertainty * kLogUncertainty);
// The world's pattern of covariance counts as much as this many areas that are known exactly.
constexpr double kPriorAreas = 6.0;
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

// The unknowns are the log of the prior's scale, and a change in each cell of the covariance of the
// scores, which is now the identity. For each, this keeps twice the slope of the log posterior and
// twice its information.
class Scoring {
 public:
  void add_areas(const std::vector<VariationEvidence>& evidence, const SmallMatrix& axes) {
    const SmallMatrix onto_axes = axes.transposed();
    double areas = 0.0;
    for (const VariationEvidence& part : evidence) areas += part.areas;
    for (const VariationEvidence& part : evidence) {
      const SmallMatrix unknown = onto_axes * part.score_covariance * axes;
      slope_.add(onto_axes * part.score_products * axes);
      slope_.add(unknown);
      for (int j = 0; j < kScoreCount; ++j) {
        const double known = part.areas - unknown[j][j];
        slope_[j][j] -= part.areas;
        share_known_[j] += std::max(known, 0.0) / areas;
        for (int k = 0; k < kScoreCount; ++k) {
          information_[j][k] += known * (part.areas - unknown[k][k]) / part.areas;
        }
      }
    }
  }

  // An inverse Wishart about the `world`'s covariance times the scale. It ties the diagonal to the
  // scale, so the scale's slope and information are those left when the diagonal follows it.
  void add_prior(const SmallMatrix& world, double log_scale) {
    const double scale = kUsualScale * std::exp(log_scale);
    scale_information_ = kLogInformation;
    scale_slope_ = -log_scale * kLogInformation;
    for (int j = 0; j < kScoreCount; ++j)
      tie_[j] = kPriorAreas * std::max(1.0, scale * world[j][j]);
    for (int j = 0; j < kScoreCount; ++j) {
      for (int k = 0; k < kScoreCount; ++k) {
        slope_[j][k] += kPriorAreas * (scale * world[j][k] - (j == k ? 1.0 : 0.0));
        information_[j][k] += tie_[j] + tie_[k] - kPriorAreas;
      }
      scale_slope_ += kPriorAreas * (1.0 - scale * world[j][j]) + following(j) * slope_[j][j];
      scale_information_ += tie_[j] * (1.0 - following(j));
    }
  }

  double scale_step() const { return limited(scale_slope_ / scale_information_); }

  // A triangular root keeps the covariance positive, whatever the step.
  SmallMatrix root_of_step(double stride) const {
    SmallMatrix root(kScoreCount, kScoreCount);
    for (int j = 0; j < kScoreCount; ++j) {
      const double step = slope_[j][j] / information_[j][j] + following(j) * scale_step();
      root[j][j] = std::exp(0.5 * stride * limited(step));
      for (int k = j + 1; k < kScoreCount; ++k) {
        root[j][k] = stride * limited(slope_[j][k] / information_[j][k]);
      }
    }
    return root;
  }

  // The variance that errors in the covariance add to each score (Prasad and Rao, 1990).
  Scores doubt() const {
    Scores doubt{};
    for (int j = 0; j < kScoreCount; ++j) {
      const double from_scale = 2.0 * following(j) * following(j) / scale_information_;
      doubt[j] = share_known_[j] * (1.0 / information_[j][j] + from_scale);
      for (int k = 0; k < kScoreCount; ++k) doubt[j] += share_known_[k] / information_[j][k];
    }
    return doubt;
  }

 private:
  // The share of a change in the scale that a score's variance follows.
  double following(int j) const { return tie_[j] / information_[j][j]; }

  SmallMatrix slope_{kScoreCount, kScoreCount};
  SmallMatrix information_{kScoreCount, kScoreCount};
  Scores share_known_{};  // Of each score's variance, in the mean area.
  Scores tie_{};
  double scale_slope_ = 0.0;
  double scale_information_ = 0.0;
};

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

SmallMatrix AreaVariation::improve_scores(const std::vector<VariationEvidence>& evidence,
                                          double stride) {
  const SmallMatrix axes = principal_axes(evidence);
  const SmallMatrix mixing = mixing_ * axes;
  Scoring scoring;
  scoring.add_areas(evidence, axes);
  scoring.add_prior(inverse(mixing.transposed() * mixing), log_scale_);
  log_scale_ += stride * scoring.scale_step();
  doubt_ = scoring.doubt();
  return mixing * scoring.root_of_step(stride);
}

void AreaVariation::improve_roughness(const std::vector<VariationEvidence>& evidence,
                                      double stride) {
  double information = kLogInformation;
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
