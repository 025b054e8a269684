#include "core/models/model_starts.h"

#include <algorithm>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

constexpr AgeRange kGridAges = {10, 60};
// A value too small to matter, whose products would be slow, subnormal floats.
constexpr double kFaint = 1e-15;
// Added to a difference of cumulated squares, as a share, so that rounding cannot make it zero.
constexpr double kRounding = 1e-12;

std::vector<Parameters> grid_points(const Model& model, const Search& search) {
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
  if (search.grid_is_published) {
    std::transform(points.begin(), points.end(), points.begin(), model.to_working);
  }
  return points;
}

}  // namespace

StartGrid::StartGrid(const Model& model, const Search& search)
    : ages_(model.own_ages.value_or(kGridAges)),
      points_(grid_points(model, search)),
      yearly_(points_.size() * (ages_.years() + 1)),
      cumulated_(yearly_.size()),
      cumulated_squares_(yearly_.size()) {
  const std::size_t count = points_.size();
  Curve curve(ages_);
  for (std::size_t point = 0; point < count; ++point) {
    model.trace(points_[point], curve);
    for (int year = 0; year < ages_.years(); ++year) {
      const std::size_t cell = year * count + point;
      const double value = curve.values()[year] > kFaint ? curve.values()[year] : 0.0;
      yearly_[cell] = static_cast<float>(value);
      cumulated_[cell + count] = cumulated_[cell] + value;
      cumulated_squares_[cell + count] = cumulated_squares_[cell] + value * value;
    }
  }
}

std::size_t StartGrid::row_of(double exact_age) const {
  return std::clamp(static_cast<int>(exact_age) - ages_.first, 0, ages_.years()) * points_.size();
}

StartGrid::Sums StartGrid::over_groups(const Schedule& schedule) const {
  const std::size_t count = points_.size();
  Sums sums = {std::vector<double>(count), std::vector<double>(count)};
  double* products = sums.products.data();
  double* squares = sums.squares.data();
  for (int group = 0; group < schedule.size(); ++group) {
    const double* lower = &cumulated_[row_of(schedule.age[group])];
    const double* upper = &cumulated_[row_of(schedule.age[group] + schedule.width[group])];
    const double rate = schedule.rate[group];
    const double per_year = 1.0 / schedule.width[group];
    FERTILIS_SIMD
    for (std::size_t point = 0; point < count; ++point) {
      const double births = upper[point] - lower[point];
      products[point] += births * rate;
      squares[point] += births * births * per_year;
    }
  }
  return sums;
}

StartGrid::Sums StartGrid::over_single_years(const Schedule& schedule) const {
  const std::size_t count = points_.size();
  const int first = std::max(schedule.first_age(), ages_.first);
  const int end = std::min(schedule.end_age(), ages_.end);
  const auto rate = [&](int age) {
    return age < end ? static_cast<float>(schedule.rate[age - schedule.first_age()]) : 0.0F;
  };
  std::vector<float> totals(count);
  float* products = totals.data();
  for (int age = first; age < end; age += 2) {
    const float* one = &yearly_[row_of(age)];
    const float* next = one + count;
    const float one_rate = rate(age);
    const float next_rate = rate(age + 1);
    FERTILIS_SIMD
    for (std::size_t point = 0; point < count; ++point) {
      products[point] += one[point] * one_rate + next[point] * next_rate;
    }
  }
  Sums sums = {{totals.begin(), totals.end()}, std::vector<double>(count)};
  const double* lower = &cumulated_squares_[row_of(first)];
  const double* upper = &cumulated_squares_[row_of(end)];
  for (std::size_t point = 0; point < count; ++point) {
    sums.squares[point] = upper[point] * (1.0 + kRounding) - lower[point];
  }
  return sums;
}

const Parameters& StartGrid::nearest(const Schedule& schedule) const {
  const std::size_t count = points_.size();
  const auto [products, squares] =
      schedule.years() == schedule.size() ? over_single_years(schedule) : over_groups(schedule);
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
