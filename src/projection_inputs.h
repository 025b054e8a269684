#ifndef FERTILIS_PROJECTION_INPUTS_H
#define FERTILIS_PROJECTION_INPUTS_H

#include <array>
#include <functional>
#include <vector>

#include "core/projection/rate_path.h"
#include "core/projection/vital_rates.h"
#include "mortality_blocks.h"

// The C++ side of R/projection-inputs.R, which explains its words. Make these objects on R's
// thread; any thread may then read them.
namespace fertilis {

// An empty list where the element is absent.
Rcpp::List list_in(const Rcpp::List& list, const char* name);

class Projections {
 public:
  explicit Projections(const Rcpp::List& projections);
  int size() const { return step_.size(); }
  int sexes() const { return sexes_; }
  LexisGrid grid(int i) const {
    return {from_[i], step_[i], groups_[i], steps_[i], frozen_, shown_groups_[i]};
  }

  // The same for projections whose grids are the same.
  int grid_number(int i) const { return grid_number_[i]; }

 private:
  Values from_;
  Span<const int> step_;
  Span<const int> groups_;
  Span<const int> shown_groups_;
  Span<const int> steps_;
  Span<const int> grid_number_;
  int sexes_;
  bool frozen_;
};

// The time series of one input, and the one that each projection follows.
class InputSeries {
 public:
  // `sex` is "female" or "male". An input that is not by sex is under "female".
  InputSeries(const Rcpp::List& input, const char* sex);
  bool empty() const { return followed_.empty(); }
  int count() const { return offsets_.size() - 1; }
  int number(int projection) const { return followed_[projection] - 1; }
  Series operator[](int projection) const;

 private:
  Span<const int> offsets_;
  Span<const int> blocks_;
  Values years_;
  Span<const int> followed_;
};

// One input at each step of each projection. A path that several follow, as draws do, is built once
// and kept; the path of a single projection is built when it is needed.
class InputPaths {
 public:
  using Build = std::function<void(const Series&, const LexisGrid&, RatePath&)>;

  InputPaths(const InputSeries& series, const Projections& projections, Build build, int threads);
  bool empty() const { return series_.empty(); }
  const InputSeries& series() const { return series_; }
  const RatePath& path(int projection, RatePath& scratch) const;

 private:
  InputSeries series_;
  Projections projections_;
  Build build_;
  std::vector<int> kept_at_;
  std::vector<RatePath> kept_;
};

// The path of one projection, or none. It may point into itself, so it is never copied.
class FollowedPath {
 public:
  FollowedPath(const InputPaths& paths, int projection)
      : path_(paths.empty() ? nullptr : &paths.path(projection, own_)) {}
  FollowedPath(const FollowedPath&) = delete;
  FollowedPath& operator=(const FollowedPath&) = delete;

  Status status() const { return path_ != nullptr ? path_->status() : Status::ok; }
  Values operator[](int step) const { return path_ != nullptr ? (*path_)[step] : Values(); }
  bool same_as_before(int step) const {
    return step > 0 && (*this)[step].data() == (*this)[step - 1].data();
  }

 private:
  RatePath own_;
  const RatePath* path_;
};

// An input with a single value at each date.
InputPaths number_paths(const Rcpp::List& input, const char* sex, const Projections& projections,
                        int threads);

// Fertility, mortality and the sex ratio at birth.
class RateInputs {
 public:
  RateInputs(const Rcpp::List& inputs, int threads);
  const Projections& projections() const { return projections_; }

 private:
  friend class ProjectionRates;
  Projections projections_;
  InputPaths fertility_;
  std::array<InputPaths, 2> mortality_;
  InputPaths srb_;
  bool fertility_by_age_reached_;
};

// Those of one projection.
class ProjectionRates {
 public:
  ProjectionRates(const RateInputs& inputs, int projection);
  Status status() const;
  VitalRates at(int step) const;
  bool same_as_before(int step) const;

 private:
  LexisGrid grid_;
  FollowedPath fertility_;
  std::array<FollowedPath, 2> mortality_;
  FollowedPath srb_;
  bool fertility_by_age_reached_;
};

// The people with whom each projection starts.
class BasePopulations {
 public:
  explicit BasePopulations(const Rcpp::List& input);

  // Fills a vector for each sex; the men's stays empty where there are women alone. The first
  // step's `rates` split an open group that starts below the grid's.
  Status on_grid(int projection, const LexisGrid& grid, const VitalRates& rates,
                 std::array<std::vector<double>, 2>& people) const;

 private:
  Schedules counts_;
  std::array<Span<const int>, 2> block_;
};

// Writes the sex (1 or 2), age and width of each shown group, over and over, from column `first`
// on.
void label_groups(const ResultRows& rows, int first, const LexisGrid& grid, int sexes);

}  // namespace fertilis

#endif
