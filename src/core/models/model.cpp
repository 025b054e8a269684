#include "core/models/model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fertilis {

Status model_rates(const Model& model, const Parameters& published, double tfr, AgeRange ages,
                   Output rates) {
  if (has_missing({published.data(), model.size()}) || std::isnan(tfr)) return Status::missing;
  if (!model.allows(published)) return Status::infeasible;
  Curve curve(ages);
  model.trace(model.to_working(published), curve);
  const Values shape = curve.values();
  const double total = std::accumulate(shape.begin(), shape.end(), 0.0);
  if (!std::isnormal(total)) return Status::infeasible;
  for (int i = 0; i < shape.size(); ++i) rates[i] = tfr * (shape[i] / total);
  return Status::ok;
}

void average_over_groups(Values single_years, AgeRange ages, const Schedule& groups, Output means) {
  if (groups.years() == groups.size()) {
    const int shift = groups.first_age() - ages.first;
    const int first = std::clamp(-shift, 0, means.size());
    const int end = std::clamp(ages.years() - shift, first, means.size());
    std::fill(means.begin(), means.end(), 0.0);
    if (first < end) std::copy_n(&single_years[first + shift], end - first, &means[first]);
    return;
  }
  for (int group = 0; group < groups.size(); ++group) {
    const int first = static_cast<int>(groups.age[group]) - ages.first;
    const int end = std::min(first + static_cast<int>(groups.width[group]), ages.years());
    double total = 0.0;
    for (int year = std::max(first, 0); year < end; ++year) total += single_years[year];
    means[group] = total / groups.width[group];
  }
}

const Box& box_around(const Model& model, const Parameters& working) {
  const auto distance = [&](const Box& box) {
    double total = 0.0;
    for (int j = 0; j < box.size; ++j) {
      total += std::abs(working[j] - std::clamp(working[j], box.lower[j], box.upper[j]));
    }
    return total;
  };
  const auto nearer = [&](const Search& a, const Search& b) {
    return distance(a.box) < distance(b.box);
  };
  return std::min_element(model.searches.begin(), model.searches.end(), nearer)->box;
}

bool is_on_bound(const Model& model, const Parameters& working, int j) {
  constexpr double kNear = 1e-8;
  bool room_below = false;
  bool room_above = false;
  for (const Search& search : model.searches) {
    room_below = room_below || working[j] > search.box.lower[j] + kNear;
    room_above = room_above || working[j] < search.box.upper[j] - kNear;
  }
  return !(room_below && room_above);
}

}  // namespace fertilis
