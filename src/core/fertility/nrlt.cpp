#include "core/fertility/nrlt.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/fertility/parity.h"

namespace fertilis {
namespace {

// The paper averages the intervals between orders 1 to 5, weighted by their progression ratios.
constexpr int kAveragedOrders = 5;

double mean_birth_interval(Span<const Progression> orders) {
  double weights = 0.0;
  double weighted = 0.0;
  for (int i = 1; i < orders.size() && orders[i].births > 0.0; ++i) {
    weights += orders[i].ppr;
    weighted += orders[i].ppr * orders[i].cbi;
  }
  return ratio(weighted, weights);
}

}  // namespace

Status birth_chances(const Schedule& schedule, Graduation method, int end_age,
                     std::vector<double>& chances) {
  const int years = end_age - schedule.first_age();
  chances.assign(std::max(years, schedule.years()), 0.0);
  const Status status = graduate(schedule, method, {chances.data(), schedule.years()});
  if (status != Status::ok) return status;
  chances[years - 1] = std::accumulate(chances.begin() + years - 1, chances.end(), 0.0);
  chances.resize(years);
  const auto above_one = [](double chance) { return chance > 1.0; };
  return std::any_of(chances.begin(), chances.end(), above_one) ? Status::infeasible : Status::ok;
}

void fill_nrlt(Values chances, double radix, const NrltColumns& table) {
  double childless = radix;
  for (int x = 0; x < chances.size(); ++x) {
    table.childless[x] = childless;
    table.first_births[x] = childless * chances[x];
    childless *= 1.0 - chances[x];
  }
  // Working back from the end needs no division, so it holds where no woman is left childless.
  double no_later_birth = 1.0;
  double years_mother = 0.0;
  for (int x = chances.size() - 1; x >= 0; --x) {
    const double years_left = chances.size() - x;
    table.last_births[x] = radix * chances[x] * no_later_birth;
    no_later_birth *= 1.0 - chances[x];
    years_mother = chances[x] * (years_left - 0.5) + (1.0 - chances[x]) * years_mother;
    table.years_mother[x] = years_mother;
    table.years_childless[x] = years_left - years_mother;
  }
}

NrltSummary summarise_nrlt(int first_age, Values chances) {
  std::array<Progression, kAveragedOrders> orders{};
  progress_through_parities(first_age, chances, 1.0, orders);

  NrltSummary summary{};
  summary.upwnr = 1.0;
  double last_birth_ages = 0.0;
  for (int x = chances.size() - 1; x >= 0; --x) {
    summary.tfr += chances[x];
    last_birth_ages += chances[x] * summary.upwnr * (first_age + x + 0.5);
    summary.upwnr *= 1.0 - chances[x];
  }
  const double mothers = orders[0].births;
  summary.mean_age = mean_age(first_age, chances);
  summary.afb = orders[0].mean_age;
  summary.alb = ratio(last_birth_ages, mothers);
  summary.years_mother = mothers > 0.0 ? mothers * (first_age + chances.size() - summary.afb) : 0.0;
  summary.icb = ratio(summary.tfr, summary.years_mother);
  summary.mean_cbi = mean_birth_interval(orders);
  return summary;
}

}  // namespace fertilis
