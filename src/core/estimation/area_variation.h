#ifndef FERTILIS_CORE_ESTIMATION_AREA_VARIATION_H
#define FERTILIS_CORE_ESTIMATION_AREA_VARIATION_H

#include <vector>

#include "core/estimation/area_model.h"
#include "core/estimation/pool_ages.h"

namespace fertilis {

// What some areas of like size show of how areas differ, as sums over them. Each area's part is
// divided by its spread.
struct VariationEvidence {
  int areas = 0;
  SmallMatrix score_products{kScoreCount, kScoreCount};    // Of the expected scores.
  SmallMatrix score_covariance{kScoreCount, kScoreCount};  // What is still unknown of them.
  double roughness_squares = 0.0;     // Of the expected roughness, over its variance.
  double roughness_determined = 0.0;  // What those squares should add up to.
  double roughness_information = 0.0;
};

// Learns the AreaModel of a pool. The prior is that areas differ as the world's populations do, on
// a smaller scale that is learnt too. Few areas then settle only that scale, and many the whole
// covariance of the scores.
class AreaVariation {
 public:
  AreaVariation() = default;
  explicit AreaVariation(const PoolAges& ages);

  const AreaModel& model() const { return model_; }

  // With wider variances, to allow in intervals for their being estimates themselves.
  AreaModel cautious_model() const;

  // One step of Fisher's scoring, from evidence gathered under model(). The EM algorithm would need
  // hundreds of steps where each area has few births. `stride` is the share of the step to take.
  void improve(const std::vector<VariationEvidence>& evidence, double stride);

 private:
  SmallMatrix improve_scores(const std::vector<VariationEvidence>& evidence, double stride);
  void improve_roughness(const std::vector<VariationEvidence>& evidence, double stride);
  void make_model();

  SmallMatrix world_loadings_;
  std::vector<double> world_roughness_;
  SmallMatrix mixing_;  // From the model's scores to the world's.
  double log_scale_ = 0.0;
  double log_roughness_ = 0.0;
  Scores doubt_{};
  double roughness_doubt_ = 0.0;  // The variance of its log.
  AreaModel model_;
};

}  // namespace fertilis

#endif
