#ifndef FERTILIS_CORE_MODELS_MODEL_H
#define FERTILIS_CORE_MODELS_MODEL_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/fertility/schedule.h"
#include "core/numeric/least_squares.h"
#include "core/numeric/status.h"

// A model schedule is a level times a curve over single years of age. To add one, write a function
// that returns its Model in a file model_<name>.cpp, and list it in model_registry.cpp.
namespace fertilis {

// A curve at any scale, and its slope in each working parameter.
class Curve {
 public:
  explicit Curve(AgeRange ages)
      : ages_(ages), cells_(static_cast<std::size_t>(ages.years()) * (kMostParameters + 1)) {}
  AgeRange ages() const { return ages_; }
  int years() const { return ages_.years(); }
  double midpoint(int year) const { return ages_.first + year + 0.5; }
  Output values() { return slopes(-1); }
  Output slopes(int j) { return Output(cells_).slice((j + 1) * years(), years()); }

 private:
  AgeRange ages_;
  std::vector<double> cells_;
};

// Evenly spaced values of one parameter: a working one, unless the search says otherwise.
struct Axis {
  double from = 0.0;
  double to = 0.0;
  int count = 1;
};

// One descent, from the point of a grid that suits the rates best. A model has one for each region
// in which it is smooth, and more where a region has several minima.
struct Search {
  Box box;
  std::array<Axis, kMostParameters> grid;
  bool grid_is_published = false;
};

// Users see the published parameters. Searches run in working ones, which have simple bounds.
struct Model {
  std::string name;
  std::vector<std::string> parameters;
  std::string rule;  // What allows() asks, in words.
  bool (*allows)(const Parameters& published) = nullptr;
  Parameters (*to_working)(const Parameters& published) = nullptr;
  Parameters (*to_published)(const Parameters& working) = nullptr;
  void (*trace)(const Parameters& working, Curve& curve) = nullptr;
  bool traces_slopes = true;         // If not, they are taken from differences.
  std::optional<AgeRange> own_ages;  // Without them, a model lives on the ages it is fitted to.
  std::vector<Search> searches;
  // Optional: starts beyond the ridges that may lie around a minimum.
  std::vector<Parameters> (*neighbours)(const Parameters& working) = nullptr;
  // Optional: if rounding the parameters could change the curve, the parts of `box` beside them
  // where it could not. Otherwise none.
  std::vector<Box> (*refuges)(const Parameters& working, const Box& box) = nullptr;

  int size() const { return static_cast<int>(parameters.size()); }
};

const std::vector<Model>& all_models();

const Model& model_named(std::string_view name);

// Single-year rates that add up to tfr.
Status model_rates(const Model& model, const Parameters& published, double tfr, AgeRange ages,
                   Output rates);

// The mean over each group of `groups` of single-year values that are zero outside `ages`.
void average_over_groups(Values single_years, AgeRange ages, const Schedule& groups, Output means);

// The box of a search that holds a point, or else the nearest.
const Box& box_around(const Model& model, const Parameters& working);

// Whether a working parameter is on a bound that no other search goes beyond.
bool is_on_bound(const Model& model, const Parameters& working, int j);

}  // namespace fertilis

#endif
