#ifndef FERTILIS_CORE_PROJECTION_RATE_PATH_H
#define FERTILIS_CORE_PROJECTION_RATE_PATH_H

#include <functional>
#include <utility>
#include <vector>

#include "core/numeric/span.h"
#include "core/numeric/status.h"

// Inputs dated in any years, brought to the steps of a projection.
namespace fertilis {

// The ages and times of a projection.
struct LexisGrid {
  double from;
  int step;
  int groups;
  int steps;
  bool frozen;  // Take the inputs of the moment at which a step starts, not their mean over it.
  int shown_groups;  // Those of the result, which may be open earlier.

  double start_of(int step_number) const { return from + step * step_number; }
};

// A time series: the blocks of one input's table, in order of year. Each holds from its year to the
// next; the first holds before its year too, and the last for ever.
struct Series {
  Values years;
  Span<const int> blocks;

  // The places of the first block that holds at some time from `from` to `to`, and one past the
  // last.
  std::pair<int, int> in_force(double from, double to) const;
};

// One input at each step. Steps under the same block share their values.
class RatePath {
 public:
  // Adds a block's values to a zeroed output.
  using Fill = std::function<Status(int block, Output values)>;

  // A step that spans several blocks gets their mean, weighted by time.
  void build(const Series& series, const LexisGrid& grid, int size, const Fill& fill);

  Values operator[](int step) const { return Values(values_).slice(starts_[step], size_); }
  Status status() const { return status_; }

 private:
  Output add_values();
  void add_mean(const Series& series, double from, double to, const Fill& fill);

  std::vector<double> values_;
  std::vector<int> starts_;
  int size_ = 0;
  Status status_ = Status::ok;
};

}  // namespace fertilis

#endif
