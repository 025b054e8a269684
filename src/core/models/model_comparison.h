#ifndef FERTILIS_CORE_MODELS_MODEL_COMPARISON_H
#define FERTILIS_CORE_MODELS_MODEL_COMPARISON_H

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/models/model.h"
#include "core/numeric/vector_math.h"

namespace fertilis {

inline constexpr double kFaintestCurve = 1e-100;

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

}  // namespace fertilis

#endif
