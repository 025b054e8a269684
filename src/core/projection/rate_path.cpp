#include "core/projection/rate_path.h"

#include <algorithm>

namespace fertilis {

std::pair<int, int> Series::in_force(double from, double to) const {
  const double* second = years.begin() + 1;
  const double* after_first = std::upper_bound(second, years.end(), from);
  const double* end = std::lower_bound(after_first, years.end(), to);
  return {static_cast<int>(after_first - second), static_cast<int>(end - years.begin())};
}

Output RatePath::add_values() {
  const int start = static_cast<int>(values_.size());
  starts_.push_back(start);
  for (int i = 0; i < size_; ++i) values_.push_back(0.0);
  return Output(values_).slice(start, size_);
}

void RatePath::add_mean(const Series& series, double from, double to, const Fill& fill) {
  const Output mean = add_values();
  std::vector<double> part;
  const auto [first, end] = series.in_force(from, to);
  for (int at = first; at < end; ++at) {
    part.assign(size_, 0.0);
    status_ = worse(status_, fill(series.blocks[at], part));
    const double since = at == first ? from : series.years[at];
    const double until = at + 1 == end ? to : series.years[at + 1];
    const double weight = (until - since) / (to - from);
    for (int i = 0; i < size_; ++i) mean[i] += weight * part[i];
  }
}

void RatePath::build(const Series& series, const LexisGrid& grid, int size, const Fill& fill) {
  values_.clear();
  starts_.clear();
  size_ = size;
  status_ = Status::ok;
  const int last = series.years.size() - 1;
  int at = 0;
  int held = -1;
  for (int step = 0; step < grid.steps; ++step) {
    const double start = grid.start_of(step);
    while (at < last && series.years[at + 1] <= start) ++at;
    if (!grid.frozen && at < last && series.years[at + 1] < start + grid.step) {
      add_mean(series, start, start + grid.step, fill);
    } else if (at == held) {
      starts_.push_back(starts_.back());
    } else {
      status_ = worse(status_, fill(series.blocks[at], add_values()));
      held = at;
    }
  }
}

}  // namespace fertilis
