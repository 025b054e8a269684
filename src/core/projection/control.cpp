#include "core/projection/control.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// No error of a projection makes it miss by this share in a single step.
constexpr double kFarFromControl = 0.25;

// An open group with less than this share of the people may be halved by chance or rounding.
constexpr double kSizeableGroup = 0.02;

using Members = std::vector<Cohorts*>;

void share_by_size(const Members& members, int group, double people) {
  double total = 0.0;
  for (const Cohorts* cohorts : members) total += sum(cohorts->at_start());
  for (Cohorts* cohorts : members) {
    const double share =
        total > 0.0 ? sum(cohorts->at_start()) / total : 1.0 / static_cast<double>(members.size());
    cohorts->now[group] += share * people;
    cohorts->accounts.adjustment[group] += share * people;
  }
}

// Returns how many people had been projected at those ages.
double scale_ages(const Members& members, int first, int end, double wanted) {
  double projected = 0.0;
  for (const Cohorts* cohorts : members)
    projected += sum(cohorts->at_end().slice(first, end - first));
  if (!(projected > 0.0)) {
    share_by_size(members, first, wanted);
    return projected;
  }
  for (Cohorts* cohorts : members) {
    for (int i = first; i < end; ++i) {
      const double scaled = cohorts->now[i] / projected * wanted;
      cohorts->accounts.adjustment[i] += scaled - cohorts->now[i];
      cohorts->now[i] = scaled;
    }
  }
  return projected;
}

// Returns whether the open group lost over half of its people, as it does if the control was cut
// off at some age.
bool scale_members(const Members& members, Values control) {
  double total = 0.0;
  bool halved = false;
  for (int first = 0, end = 1; first < control.size(); first = end++) {
    while (end < control.size() && std::isnan(control[end])) ++end;
    const double projected = scale_ages(members, first, end, control[first]);
    total += projected;
    halved = projected > kSizeableGroup * total && control[first] < 0.5 * projected;
  }
  return halved;
}

double total_of(Span<Population> populations, Span<const int> parts) {
  double total = 0.0;
  for (const int part : parts) total += populations[part].total_at_end();
  return total;
}

}  // namespace

void scale_to_control(Span<Population> populations, Span<const int> parts,
                      const std::array<Values, 2>& control) {
  const double projected = total_of(populations, parts);
  std::array<Members, 2> members;
  for (const int part : parts) {
    for (int sex = 0; sex < populations[part].sexes(); ++sex) {
      members[control[1].empty() ? 0 : sex].push_back(&populations[part].by_sex[sex]);
    }
  }
  bool halved = false;
  for (int sex = 0; sex < 2; ++sex) halved = scale_members(members[sex], control[sex]) || halved;
  const double change = total_of(populations, parts) - projected;
  populations[parts[0]].outcome.far_from_control =
      halved || std::abs(change) > kFarFromControl * projected;
}

Status control_on_grid(Values age, Values counts, int step, Output cells) {
  std::fill(cells.begin(), cells.end(), kUndefined);
  for (int i = 0; i < counts.size(); ++i) {
    if (std::isnan(counts[i])) return Status::missing;
    double& cell = cells[std::min(static_cast<int>(age[i]) / step, cells.size() - 1)];
    cell = counts[i] + (std::isnan(cell) ? 0.0 : cell);
  }
  return Status::ok;
}

}  // namespace fertilis
