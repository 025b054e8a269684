#include "core/model_starts.h"

#include <algorithm>

namespace fertilis {
namespace {

constexpr AgeRange kGridAges = {10, 60};

std::vector<Parameters> grid_points(const Search& search) {
  std::vector<Parameters> points(1);
  for (int j = 0; j < search.box.size; ++j) {
    const Axis& axis = search.grid[j];
    std::vector<Parameters> longer;
    for (Parameters point : points) {
      for (int i = 0; i < axis.count; ++i) {
        point[j] = axis.from + (axis.to - axis.from) * i / std::max(axis.count - 1, 1);
        longer.push_back(point);
      }
    }
    points.swap(longer);
  }
  return points;
}

}  // namespace

StartGrid::StartGrid(const Model& model, const Search& search)
    : ages_(model.own_ages.value_or(kGridAges)),
      points_(grid_points(search)),
      cumulated_(points_.size() * (ages_.years() + 1)) {
  const std::size_t count = points_.size();
  Curve curve(ages_);
  for (std::size_t point = 0; point < count; ++point) {
    model.trace(points_[point], curve);
    for (int year = 0; year < ages_.years(); ++year) {
      const std::size_t cell = year * count + point;
      cumulated_[cell + count] = cumulated_[cell] + curve.values()[year];
    }
  }
}

const double* StartGrid::before_age(double exact_age) const {
  const int year = std::clamp(static_cast<int>(exact_age) - ages_.first, 0, ages_.years());
  return cumulated_.data() + year * points_.size();
}

const Parameters& StartGrid::nearest(const Schedule& schedule) const {
  const std::size_t count = points_.size();
  std::vector<double> sums(2 * count);
  double* products = sums.data();
  double* squares = products + count;
  for (int group = 0; group < schedule.size(); ++group) {
    const double* lower = before_age(schedule.age[group]);
    const double* upper = before_age(schedule.age[group] + schedule.width[group]);
    const double rate = schedule.rate[group];
    const double per_year = 1.0 / schedule.width[group];
#ifdef _OPENMP
#pragma omp simd
#endif
    for (std::size_t point = 0; point < count; ++point) {
      const double births = upper[point] - lower[point];
      products[point] += births * rate;
      squares[point] += births * births * per_year;
    }
  }
  std::size_t best = 0;
  double most_explained = 0.0;
  for (std::size_t point = 0; point < count; ++point) {
    if (products[point] * products[point] > most_explained * squares[point]) {
      most_explained = products[point] * products[point] / squares[point];
      best = point;
    }
  }
  return points_[best];
}

const std::vector<StartGrid>& start_grids(const Model& model) {
  static const std::vector<std::vector<StartGrid>> grids = [] {
    std::vector<std::vector<StartGrid>> all;
    for (const Model& each : all_models()) {
      all.emplace_back();
      for (const Search& search : each.searches) all.back().emplace_back(each, search);
    }
    return all;
  }();
  return grids[&model - all_models().data()];
}

}  // namespace fertilis
