#ifndef FERTILIS_RUN_INPUTS_H
#define FERTILIS_RUN_INPUTS_H

#include <array>
#include <functional>
#include <vector>

#include "core/projection/rate_path.h"
#include "core/projection/vital_rates.h"
#include "mortality_blocks.h"

// The C++ side of R/run-inputs.R. A run is one population under one set of rates. Make these
// objects on R's thread; any thread may then read them.
namespace fertilis {

class Runs {
 public:
  explicit Runs(const Rcpp::List& runs);
  int size() const { return step_.size(); }
  int sexes() const { return sexes_; }
  Grid grid(int run) const { return {from_[run], step_[run], groups_[run], steps_[run], frozen_}; }

  // The same for runs whose grids are the same.
  int grid_number(int run) const { return grid_number_[run]; }

 private:
  Values from_;
  Span<const int> step_;
  Span<const int> groups_;
  Span<const int> steps_;
  Span<const int> grid_number_;
  int sexes_;
  bool frozen_;
};

// The dated series of one input, and the one that each run follows.
class Timeline {
 public:
  // `sex` is "female" or "male". An input that is not by sex is under "female".
  Timeline(const Rcpp::List& input, const char* sex);
  bool empty() const { return chosen_.empty(); }
  int series_count() const { return offsets_.size() - 1; }
  int series_number(int run) const { return chosen_[run] - 1; }
  Series series(int run) const;

 private:
  Span<const int> offsets_;
  Span<const int> entries_;
  Values years_;
  Span<const int> chosen_;
};

// One input at each step of each run. A path that several runs follow, as draws do, is built once
// and kept; a path of a single run is built when that run needs it.
class InputPaths {
 public:
  using Build = std::function<void(const Series&, const Grid&, RatePath&)>;

  InputPaths(const Timeline& timeline, const Runs& runs, Build build, int threads);
  bool empty() const { return timeline_.empty(); }
  Series series(int run) const { return timeline_.series(run); }
  const RatePath& path(int run, RatePath& scratch) const;

 private:
  Timeline timeline_;
  Runs runs_;
  Build build_;
  std::vector<int> kept_at_;
  std::vector<RatePath> kept_;
};

// An input with a single value at each date.
InputPaths number_paths(const Rcpp::List& input, const char* sex, const Runs& runs, int threads);

// An input of counts by age in the column `name`.
InputPaths count_paths(const Rcpp::List& input, const char* sex, const char* name, const Runs& runs,
                       int threads);

// Fertility, mortality and the sex ratio at birth.
class RateInputs {
 public:
  RateInputs(const Rcpp::List& inputs, int threads);
  const Runs& runs() const { return runs_; }

 private:
  friend class RunRates;
  Runs runs_;
  InputPaths fertility_;
  std::array<InputPaths, 2> mortality_;
  InputPaths srb_;
};

// The rates of one run. It may point into itself, so it is never copied.
class RunRates {
 public:
  RunRates(const RateInputs& inputs, int run);
  RunRates(const RunRates&) = delete;
  RunRates& operator=(const RunRates&) = delete;

  Status status() const { return status_; }
  VitalRates at(int step) const;

 private:
  Grid grid_;
  std::array<RatePath, 4> scratch_;
  const RatePath* fertility_;
  std::array<const RatePath*, 2> mortality_{};
  const RatePath* srb_;
  Status status_;
};

// The people with whom each run starts.
class StartingPeople {
 public:
  explicit StartingPeople(const Rcpp::List& input);

  // Fills a vector for each sex; the men's stays empty where there are women alone.
  Status on_grid(int run, const Grid& grid, std::array<std::vector<double>, 2>& people) const;

 private:
  Schedules counts_;
  std::array<Span<const int>, 2> block_;
};

// Writes the sex (1 or 2), age and width of each group, over and over, from column `first` on.
void label_groups(const ResultRows& rows, int first, const Grid& grid, int sexes);

}  // namespace fertilis

#endif
