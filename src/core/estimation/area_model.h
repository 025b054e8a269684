#ifndef FERTILIS_CORE_ESTIMATION_AREA_MODEL_H
#define FERTILIS_CORE_ESTIMATION_AREA_MODEL_H

#include <array>
#include <vector>

#include "core/estimation/area_prior.h"
#include "core/numeric/small_matrix.h"

// One area's departure from the common schedule of its pool, in the log rate of each age group:
//   departure = loadings * scores + roughness.
// The scores and each group's roughness are independent normal variables with a mean of zero.
namespace fertilis {

inline constexpr int kScoreCount = kShapeCount + 1;  // The level comes first.
inline constexpr int kScorePairs = kScoreCount * (kScoreCount + 1) / 2;
using Scores = std::array<double, kScoreCount>;

// How a typical area departs. Its scores have a variance of 1.
struct AreaModel {
  AreaModel() = default;
  AreaModel(SmallMatrix group_loadings, std::vector<double> roughness_variances);
  int groups() const { return loadings.rows(); }

  SmallMatrix loadings;
  std::vector<double> roughness;
  SmallMatrix products;  // Of each pair of a group's loadings.
  SmallMatrix loadings_by_score;
  SmallMatrix products_by_pair;
};

// What is known of an area's departure, once each group's has been observed with a normal error.
struct AreaPosterior {
  explicit AreaPosterior(const AreaModel& area_model);

  // `precisions` are those of the observations. The area's variances are `spread` times the
  // typical area's.
  void observe(Values precisions, double spread);

  // Given each observation times its precision: writes the expected departure, and returns the
  // expected scores.
  Scores expect(Values weighted, Output departure) const;

  double variance(int group) const {
    return damping[group] * (damping[group] * score_variance[group] + roughness[group]);
  }

  SmallMatrix covariance_matrix() const;

  // The loadings times each group's weight: how observations move the scores.
  SmallMatrix weighted_loadings() const;

  const AreaModel& model;
  std::vector<double> roughness;       // Its variance in this area, before the observations.
  std::vector<double> damping;         // The share of a surprise not taken for roughness.
  std::vector<double> weight;          // The precision with which a group shows the scores.
  std::vector<double> score_variance;  // Of loadings * scores.
  std::array<double, std::size_t{kScoreCount} * kScoreCount> covariance{};  // Of the scores.
};

}  // namespace fertilis

#endif
