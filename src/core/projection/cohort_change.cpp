#include "core/projection/cohort_change.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/numeric/status.h"

namespace fertilis {
namespace {

// Children are set against the women who were of these ages at their birth.
constexpr int kYoungestMother = 15;
constexpr int kMotherhoodEnd = 45;

double sum_of(const Count& count, int first, int end) {
  return std::accumulate(count.begin() + first, count.begin() + end, 0.0);
}

// The people, one step before, who reach `group` of `sex`. The open group gathers all the oldest.
double cohort_before(const CountShape& shape, const Count& count, int sex, int group) {
  const int first = sex * shape.groups + group - shape.shift;
  return sum_of(count, first, group + 1 == shape.groups ? (sex + 1) * shape.groups : first + 1);
}

double mothers_of(const CountShape& shape, const Count& count, int group) {
  const auto later_by = [&](int years) { return group + (years + shape.width / 2) / shape.width; };
  return sum_of(count, later_by(kYoungestMother), std::min(later_by(kMotherhoodEnd), shape.groups));
}

// Scales the groups from `first` to before `end`. Where the parts have nobody in them, they share
// the control's people by their sizes.
double scale_groups(const CountShape& shape, std::vector<Count>& parts, int first_sex, int end_sex,
                    int first, int end, double control) {
  const auto each_cell = [&](const auto& visit) {
    for (Count& part : parts) {
      for (int sex = first_sex; sex < end_sex; ++sex) {
        for (int group = first; group < end; ++group) visit(part, sex * shape.groups + group);
      }
    }
  };
  double before = 0.0;
  each_cell([&](const Count& part, int cell) { before += part[cell]; });
  double weights = before;
  if (before == 0.0 && control > 0.0) {
    std::vector<double> sizes(parts.size());
    std::transform(parts.begin(), parts.end(), sizes.begin(), [&](const Count& part) {
      return std::max(sum_of(part, 0, shape.cells()), std::numeric_limits<double>::min());
    });
    each_cell([&](Count& part, int cell) { weights += part[cell] = sizes[&part - parts.data()]; });
  }
  if (weights != 0.0) {
    each_cell([&](Count& part, int cell) { part[cell] = part[cell] / weights * control; });
  }
  return before;
}

}  // namespace

Count change_ratios(const CountShape& shape, const Count& earlier, const Count& later) {
  Count ratios(shape.cells());
  for (int cell = 0; cell < shape.cells(); ++cell) {
    const int group = cell % shape.groups;
    const bool born = group < shape.shift;
    ratios[cell] =
        ratio(later[cell], born ? mothers_of(shape, later, group)
                                : cohort_before(shape, earlier, cell / shape.groups, group));
  }
  return ratios;
}

bool damp_ratios(Count& ratios, const Count& pooled, double damping) {
  bool borrowed = false;
  for (std::size_t cell = 0; cell < ratios.size(); ++cell) {
    const double common = std::isnan(pooled[cell]) ? 1.0 : pooled[cell];
    if (std::isnan(ratios[cell])) {
      ratios[cell] = common;
      borrowed = true;
    } else {
      ratios[cell] = std::pow(ratios[cell], 1.0 - damping) * std::pow(common, damping);
    }
  }
  return borrowed;
}

Count after_one_step(const CountShape& shape, const Count& now, const Count& ratios) {
  Count next(shape.cells());
  for (int sex = 0; sex < shape.sexes; ++sex) {
    const int first = sex * shape.groups;
    for (int group = shape.shift; group < shape.groups; ++group) {
      next[first + group] = ratios[first + group] * cohort_before(shape, now, sex, group);
    }
    for (int group = 0; group < shape.shift; ++group) {
      next[first + group] = ratios[first + group] * mothers_of(shape, next, group);
    }
  }
  return next;
}

// The control's groups and the parts' are joined up to each age at which both begin a group.
double scale_counts(const CountShape& shape, std::vector<Count>& parts, int first_sex, int end_sex,
                    Values ages, Values control) {
  double before = 0.0;
  double people = 0.0;
  for (int i = 0, first = 0; i < ages.size(); ++i) {
    people += control[i];
    const bool last = i + 1 == ages.size();
    const int next_age = last ? 0 : static_cast<int>(ages[i + 1]);
    const int end = last ? shape.groups : next_age / shape.width;
    if (!last && (next_age % shape.width != 0 || end >= shape.groups)) continue;
    before += scale_groups(shape, parts, first_sex, end_sex, first, end, people);
    first = end;
    people = 0.0;
  }
  return before;
}

}  // namespace fertilis
