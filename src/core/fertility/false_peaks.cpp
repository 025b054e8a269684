#include "core/fertility/false_peaks.h"

#include <algorithm>
#include <vector>

namespace fertilis {
namespace {

// Levelling one step can, rarely, open another beside it.
constexpr int kMostRounds = 10;

// Fertility is zero before the first age and after the last, so either can be a peak.
int count_peaks(Values rates) {
  int peaks = 0;
  bool rising = true;
  for (int i = 1; i < rates.size(); ++i) {
    peaks += rising && rates[i] < rates[i - 1] ? 1 : 0;
    if (rates[i] != rates[i - 1]) rising = rates[i] > rates[i - 1];
  }
  return peaks + (rising ? 1 : 0);
}

// For each year, 1 if the curve should rise into it and -1 if it should fall. It turns where the
// groups do, at its own highest or lowest year. A curve that runs through that group without a
// dip may turn just beyond it.
std::vector<double> directions_of(const Schedule& schedule, Values years) {
  std::vector<double> directions(years.size(), 1.0);
  double direction = 1.0;
  for (int group = 0, first = 0, turn = -1; group < schedule.size(); ++group) {
    const int end = first + static_cast<int>(schedule.width[group]);
    const double next = group + 1 < schedule.size() ? schedule.rate[group + 1] : 0.0;
    if (direction * next < direction * schedule.rate[group]) {
      const auto short_of = [direction](double a, double b) {
        return direction * a < direction * b;
      };
      const int earliest = turn + 1;
      const double* from = years.begin() + std::max(first, std::min(earliest, end - 1));
      turn =
          static_cast<int>(std::max_element(from, years.begin() + end, short_of) - years.begin());
      if (count_peaks(years.slice(first, end - first)) == 1) {
        while (turn > earliest && short_of(years[turn], years[turn - 1])) --turn;
        while (turn + 1 < years.size() && short_of(years[turn], years[turn + 1])) ++turn;
      }
      direction = -direction;
      std::fill(directions.begin() + turn + 1, directions.end(), direction);
    }
    first = end;
  }
  return directions;
}

// Replaces years that go the wrong way by their mean, as isotonic regression does.
void pool_within_group(Values directions, Output years) {
  for (int last = 1; last < years.size(); ++last) {
    double total = years[last];
    for (int first = last; first > 0 && directions[first] == directions[last]; --first) {
      if (directions[last] * years[first] >= directions[last] * years[first - 1]) break;
      total += years[first - 1];
      std::fill(years.begin() + first - 1, years.begin() + last + 1, total / (last - first + 2));
    }
  }
}

// One group beside a boundary. Drawing its years towards their mean moves the one at the `edge`.
struct Side {
  Output years;
  double edge;
  double mean;

  // How far the edge moves in `direction` for a given change of the whole group, both squared.
  double pliancy(double direction) const {
    if (direction * mean <= direction * edge) return 0.0;
    double squares = 0.0;
    for (const double rate : years) {
      const double relative = (rate - mean) / (edge - mean);
      squares += relative * relative;
    }
    return 1.0 / squares;
  }

  // The edge can go no further than the mean.
  void move_edge_to(double wanted) const {
    const double level = std::clamp(wanted, std::min(edge, mean), std::max(edge, mean));
    if (level == edge) return;
    const double kept = (level - mean) / (edge - mean);
    for (double& rate : years) rate = std::max(0.0, level + kept * (rate - edge));
  }
};

// Closes a step that goes the wrong way between two groups, by the least squared change.
void close_step(const Side& low, const Side& high) {
  const double raising = low.pliancy(1.0);
  const double lowering = high.pliancy(-1.0);
  if (raising + lowering == 0.0) return;
  const double meeting = low.edge + (high.edge - low.edge) * raising / (raising + lowering);
  const double lowest = std::max(low.edge, std::min(high.edge, high.mean));
  const double highest = std::min(high.edge, std::max(low.edge, low.mean));
  const double level = std::min(std::max(meeting, lowest), highest);
  low.move_edge_to(level);
  high.move_edge_to(level);
}

void level_once(const Schedule& schedule, Output single_years) {
  const std::vector<double> directions = directions_of(schedule, single_years);
  Output before;
  for (int group = 0, first = 0; group < schedule.size(); ++group) {
    const Output years = single_years.slice(first, static_cast<int>(schedule.width[group]));
    pool_within_group(Values(directions).slice(first, years.size()), years);
    if (group > 0 && directions[first] * years.front() < directions[first] * before.back()) {
      const Side earlier = {before, before.back(), schedule.rate[group - 1]};
      const Side later = {years, years.front(), schedule.rate[group]};
      close_step(directions[first] < 0.0 ? earlier : later,
                 directions[first] < 0.0 ? later : earlier);
    }
    before = years;
    first += years.size();
  }
}

}  // namespace

void level_false_peaks(const Schedule& schedule, Output single_years) {
  const int peaks = count_peaks(schedule.rate);
  for (int round = 0; round < kMostRounds && count_peaks(single_years) > peaks; ++round) {
    level_once(schedule, single_years);
  }
}

}  // namespace fertilis
