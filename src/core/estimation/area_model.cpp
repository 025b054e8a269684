#include "core/estimation/area_model.h"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace fertilis {

AreaModel::AreaModel(SmallMatrix group_loadings, std::vector<double> roughness_variances)
    : loadings(std::move(group_loadings)),
      roughness(std::move(roughness_variances)),
      products(groups(), kScorePairs),
      loadings_by_score(loadings.transposed()) {
  for (int group = 0; group < groups(); ++group) {
    const Values row = loadings[group];
    for (int j = 0, pair = 0; j < kScoreCount; ++j) {
      for (int k = 0; k <= j; ++k) products[group][pair++] = row[j] * row[k];
    }
  }
  products_by_pair = products.transposed();
}

AreaPosterior::AreaPosterior(const AreaModel& area_model)
    : model(area_model),
      roughness(model.groups()),
      damping(model.groups()),
      weight(model.groups()),
      score_variance(model.groups()) {}

void AreaPosterior::observe(Values precisions, double spread) {
  const int groups = model.groups();
  FERTILIS_SIMD
  for (int group = 0; group < groups; ++group) {
    roughness[group] = spread * model.roughness[group];
    damping[group] = 1.0 / (1.0 + roughness[group] * precisions[group]);
    weight[group] = damping[group] * precisions[group];
  }
  std::array<double, kScorePairs> pairs{};
  combine_rows(weight, model.products, pairs);
  for (int j = 0, pair = 0; j < kScoreCount; ++j) {
    for (int k = 0; k <= j; ++k) {
      covariance[j * kScoreCount + k] = covariance[k * kScoreCount + j] = pairs[pair++];
    }
    covariance[j * kScoreCount + j] += 1.0 / spread;
  }
  invert(covariance.data(), std::integral_constant<int, kScoreCount>());
  for (int j = 0, pair = 0; j < kScoreCount; ++j) {
    for (int k = 0; k < j; ++k) pairs[pair++] = 2.0 * covariance[j * kScoreCount + k];
    pairs[pair++] = covariance[j * kScoreCount + j];
  }
  combine_rows(pairs, model.products_by_pair, score_variance);
}

Scores AreaPosterior::expect(Values weighted, Output departure) const {
  const int groups = model.groups();
  for (int group = 0; group < groups; ++group) departure[group] = damping[group] * weighted[group];
  Scores pull{};
  combine_rows(departure, model.loadings, pull);
  Scores scores{};
  for (int j = 0; j < kScoreCount; ++j) {
    for (int k = 0; k < kScoreCount; ++k) scores[k] += pull[j] * covariance[j * kScoreCount + k];
  }
  combine_rows(scores, model.loadings_by_score, departure);
  FERTILIS_SIMD
  for (int group = 0; group < groups; ++group) {
    departure[group] = damping[group] * (departure[group] + roughness[group] * weighted[group]);
  }
  return scores;
}

SmallMatrix AreaPosterior::covariance_matrix() const {
  SmallMatrix matrix(kScoreCount, kScoreCount);
  std::copy(covariance.begin(), covariance.end(), matrix.cells().begin());
  return matrix;
}

SmallMatrix AreaPosterior::weighted_loadings() const {
  SmallMatrix matrix = model.loadings;
  for (int group = 0; group < model.groups(); ++group) {
    for (double& cell : matrix[group]) cell *= weight[group];
  }
  return matrix;
}

}  // namespace fertilis
