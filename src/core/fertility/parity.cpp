#include "core/fertility/parity.h"

#include <vector>

#include "core/numeric/status.h"
#include "core/numeric/thread_own.h"

namespace fertilis {
namespace {

// Calls record(year, parity, women, births) for each year of age and each parity below orders.
template <typename Record>
void follow_cohort(Values chances, double radix, int orders, Record record) {
  std::vector<double>& scratch = thread_own<std::vector<double>, struct WomenByParity>();
  scratch.assign(orders, 0.0);
  const Output women(scratch);
  women[0] = radix;
  for (int year = 0; year < chances.size(); ++year) {
    const double chance = chances[year];
    double arriving = 0.0;
    for (int parity = 0; parity < orders; ++parity) {
      const double births = women[parity] * chance;
      record(year, parity, women[parity], births);
      women[parity] += arriving - births;
      arriving = births;
    }
  }
}

}  // namespace

void fill_parity_table(Values chances, double radix, Output women, Output births) {
  const int years = chances.size();
  follow_cohort(chances, radix, women.size() / years,
                [&](int year, int parity, double at_risk, double born) {
                  women[parity * years + year] = at_risk;
                  births[parity * years + year] = born;
                });
}

void progress_through_parities(int first_age, Values chances, double radix,
                               Span<Progression> orders) {
  for (Progression& order : orders) order = {};
  follow_cohort(chances, radix, orders.size(), [&](int year, int parity, double, double born) {
    orders[parity].births += born;
    orders[parity].mean_age += born * (first_age + year + 0.5);
  });
  Progression before{radix, kUndefined, kUndefined, kUndefined};
  for (Progression& order : orders) {
    order.mean_age = ratio(order.mean_age, order.births);
    order.ppr = ratio(order.births, before.births);
    order.cbi = order.mean_age - before.mean_age;
    before = order;
  }
}

}  // namespace fertilis
