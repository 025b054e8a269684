#include "core/mortality/old_ages.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace fertilis {
namespace {

constexpr double kOpen = std::numeric_limits<double>::infinity();

// A rate from fewer deaths has a standard error of a third of itself or more.
constexpr double kFewDeaths = 10.0;

// In an open group that starts earlier, even a few deaths say more than the curve does.
constexpr double kYoungestOldAge = 50.0;

bool by_person_years_alone(const Mortality& given) {
  return given_at_all(given.Lx) && !given_at_all(given.lx);
}

// The mean hazard of a closed group, as nearly as the curve needs it.
double rough_rate(const Mortality& given, int i) {
  if (known(cell(given.mx, i))) return given.mx[i];
  const double survival = known(cell(given.qx, i))
                              ? 1.0 - given.qx[i]
                              : ratio(cell(given.lx, i + 1), cell(given.lx, i));
  return -std::log(std::max(survival, 1e-3)) / given.width[i];
}

bool has_mortality(const Mortality& given, int i) {
  if (by_person_years_alone(given)) return given.Lx[i] > 0.0;
  if (i + 1 < given.size()) return rough_rate(given, i) > 0.0;
  return cell(given.mx, i) > 0.0 || cell(given.ax, i) > 0.0 || cell(given.ex, i) > 0.0 ||
         (cell(given.lx, i) > 0.0 && cell(given.Lx, i) > 0.0);
}

// Whether the rate of the open group is just its own few deaths over its exposure.
bool has_few_deaths(const Mortality& given) {
  const int open = given.size() - 1;
  const double deaths = cell(given.deaths, open);
  // A fraction of deaths is in thousands, unless it is the estimate for a few centenarians.
  const bool persons = deaths == std::floor(deaths) || given.age[open] >= 100.0;
  return persons && deaths < kFewDeaths && given.age[open] >= kYoungestOldAge &&
         std::abs(cell(given.mx, open) * given.exposure[open] - deaths) <= 0.01 * deaths;
}

// At the highest ages one may have nobody, and the next someone. The rates end at such a gap.
bool is_late_gap(const Mortality& given, int i) {
  const bool late = given.age[i] >= 100.0 || (given.age[i] >= 80.0 && cell(given.exposure, i) == 0);
  return late && !known(rough_rate(given, i)) && !known(cell(given.Lx, i));
}

int groups_with_rates(const Mortality& given) {
  const int open = given.size() - 1;
  int own = has_few_deaths(given) ? open : given.size();
  for (int i = open - 1; i >= 0 && given.age[i] >= 80.0; --i) {
    if (is_late_gap(given, i)) own = i;
  }
  while (own > 0 && !has_mortality(given, own - 1)) --own;
  return own;
}

// A cohort that is still young has most of its table missing, not just its last ages.
bool is_unfinished(const Mortality& given, int own) {
  return given.age[own] < 60.0 && given.age.back() >= 80.0 && !(cell(given.exposure, own) > 0.0);
}

bool states_expectancy(const Mortality& given, int i) {
  return cell(given.ex, i) > 0.0 || (i > 0 && cell(given.Tx, i) > 0.0 && given.Tx[0] > given.Tx[i]);
}

// The last group up to `own` that states its life expectancy, or -1. One that few outlive to reach
// `own` is passed over, since its rounding would swamp the years lived from there.
int last_stating_group(const Mortality& given, int own) {
  constexpr double kFewestSurvivors = 0.2;
  for (int i = own; i >= 0; --i) {
    if (!states_expectancy(given, i)) continue;
    return i >= own - 1 || rough_survival(given, i, own) >= kFewestSurvivors ? i : -1;
  }
  return -1;
}

// Tx has a unit of its own, which the years lived before the group reveal.
double stated_expectancy(const Mortality& given, const LifeTable& table, int i) {
  if (cell(given.ex, i) > 0.0) return given.ex[i];
  const double unit = (given.Tx[0] - given.Tx[i]) / (table.Tx[0] - table.Tx[i]);
  return given.Tx[i] / (unit * table.lx[i]);
}

// Whether ex or Tx of the open group differs from its other columns by more than rounding.
bool contradicts_open_rate(const Mortality& given) {
  constexpr double kRounding = 0.051;
  const int open = given.size() - 1;
  if (!states_expectancy(given, open)) return false;
  if (std::abs(cell(given.ex, open) - 1.0 / cell(given.mx, open)) <= kRounding) return false;
  OwnedLifeTable storage(given.size());
  const LifeTable table = storage.columns();
  if (failed(fill_life_table(given, 1.0, table))) return false;
  const double gap = std::abs(stated_expectancy(given, table, open) - table.ex[open]);
  return gap > kRounding && gap * table.lx[open] > 0.1 * kRounding;
}

// Person-years give the hazard between the middles of two groups: the curve is fitted to those.
Kannisto fit_to_person_years(const Mortality& given, int own) {
  const int count = std::max(own - 1, 0);
  std::vector<double> age(count), width(count), rates(count);
  for (int i = 0; i < count; ++i) {
    age[i] = given.age[i] + 0.5 * given.width[i];
    width[i] = 0.5 * (given.width[i] + given.width[i + 1]);
    const double fall = given.Lx[i] / given.width[i] / (given.Lx[i + 1] / given.width[i + 1]);
    rates[i] = std::max(std::log(fall), 0.0) / width[i];
  }
  Mortality between;
  between.age = age;
  between.width = width;
  return fit_kannisto(between, rates);
}

void write_rates(const Mortality& given, int own, const Kannisto& curve,
                 const MortalityColumns& columns) {
  const bool person_years = own > 0 && by_person_years_alone(given);
  double alive = 0.0;
  if (person_years) {
    const Passage before = curve.pass(given.age[own - 1], given.width[own - 1]);
    alive = given.Lx[own - 1] / before.years * before.survival;
  }
  // The survivors of a table of person-years are estimates, which lone rates could contradict.
  const bool rates = !person_years || known(given.mx[0]);
  for (int i = own; i < given.size(); ++i) {
    const Passage passage = curve.pass(given.age[i], given.width[i]);
    columns.mx[i] = rates ? passage.rate() : kUndefined;
    if (!columns.qx.empty()) columns.qx[i] = kUndefined;
    if (!columns.ax.empty()) columns.ax[i] = kUndefined;
    if (!columns.lx.empty() && i > own) columns.lx[i] = kUndefined;
    if (!columns.Lx.empty()) columns.Lx[i] = person_years ? alive * passage.years : kUndefined;
    alive *= passage.survival;
  }
}

// Turns the curve of the groups from `own` on until life expectancy in group `at`, as the life
// table computes it, is what `wanted` finds in that table. It stays put where no curve would do.
template <typename Wanted>
void meet_expectancy(const Mortality& given, int own, int at, const Wanted& wanted, Kannisto curve,
                     const MortalityColumns& columns) {
  constexpr int kMostPasses = 20;
  OwnedLifeTable storage(given.size());
  const LifeTable table = storage.columns();
  const double from = given.age[own];
  for (int pass = 0; pass < kMostPasses && !failed(fill_life_table(given, 1.0, table)); ++pass) {
    const double lacking = (wanted(table) - table.ex[at]) * ratio(table.lx[at], table.lx[own]);
    const double years = curve.expectancy(from) + lacking;
    if (!(std::abs(lacking) > 1e-9 && years > 0.0)) return;
    curve = curve.with_expectancy(from, years);
    write_rates(given, own, curve, columns);
  }
}

}  // namespace

double rough_survival(const Mortality& given, int from, int to) {
  double hazard = 0.0;
  for (int i = from; i < to; ++i) hazard += std::fmax(rough_rate(given, i), 0.0) * given.width[i];
  return std::exp(-hazard);
}

Kannisto fit_old_ages(const Mortality& given, int own_groups) {
  if (by_person_years_alone(given) && !known(cell(given.mx, 0))) {
    return fit_to_person_years(given, own_groups);
  }
  std::vector<double> rates(own_groups);
  for (int i = 0; i < own_groups; ++i) rates[i] = rough_rate(given, i);
  const Kannisto own_curve = fit_kannisto(given, rates);

  // Later groups with few deaths or none still count by their exposure, unless it is so large that
  // their deaths must have gone unrecorded.
  constexpr double kMostExpected = 5.0 * kFewDeaths;
  double expected = 0.0;
  for (int i = own_groups; i < given.size() && cell(given.exposure, i) >= 0.0; ++i) {
    if (i + 1 == given.size() && !has_few_deaths(given)) break;
    rates.push_back(ratio(given.deaths[i], given.exposure[i]));
    expected += given.exposure[i] * own_curve.rate(given.age[i]);
  }
  return expected == 0.0 || expected > kMostExpected ? own_curve : fit_kannisto(given, rates);
}

LastAges examine_last_ages(const Mortality& given) {
  const LastAges as_given{given.size(), false, {}};
  int own = groups_with_rates(given);
  if (own == given.size() && contradicts_open_rate(given)) --own;
  if (own == given.size() || is_unfinished(given, own)) return as_given;
  const bool stated = last_stating_group(given, own) >= 0;
  Kannisto curve = fit_old_ages(given, own);
  if (!known(curve.logit) && stated) curve = curve.with_expectancy(given.age[own], 10.0);
  return known(curve.logit) ? LastAges{own, stated, curve} : as_given;
}

void fill_last_ages(const Mortality& given, const LastAges& ages, const MortalityColumns& columns) {
  const int own = ages.own_groups;
  if (own == given.size()) return;
  write_rates(given, own, ages.curve, columns);
  if (!ages.stated) return;
  const int at = last_stating_group(given, own);
  const auto stated = [&](const LifeTable& table) { return stated_expectancy(given, table, at); };
  meet_expectancy(given, own, at, stated, ages.curve, columns);
}

Status split_open_group(const Mortality& given, const LifeTable& table, Output person_years) {
  const int open = given.size() - 1;
  const double from = given.age[open];
  const Kannisto curve =
      fit_kannisto(given, table.mx.slice(0, open)).with_expectancy(from, table.ex[open]);
  double alive = 1.0;
  double total = 0.0;
  for (int j = 0; j < person_years.size(); ++j) {
    const Passage passage = curve.pass(from + j, j + 1 < person_years.size() ? 1.0 : kOpen);
    total += person_years[j] = alive * passage.years;
    alive *= passage.survival;
  }
  for (double& years : person_years) years *= table.Lx[open] / total;
  return total > 0.0 ? Status::ok : Status::infeasible;
}

Status extend_rates(const Mortality& given, Kannisto curve, Values age, Values width, Output mx) {
  OwnedLifeTable storage(given.size());
  const LifeTable table = storage.columns();
  const Status status = fill_life_table(given, 1.0, table);
  if (failed(status)) return status;
  std::copy(table.mx.begin(), table.mx.end(), mx.begin());
  if (mx.size() == given.size()) return status;

  const int open = given.size() - 1;
  const double years = table.ex[open];
  if (!known(curve.logit)) curve = fit_kannisto(given, table.mx.slice(0, open));
  // A rate that came from this curve leaves it as it was fitted.
  const bool fits = std::abs(curve.expectancy(age[open]) - years) < 1e-9;
  if (!fits) curve = curve.with_expectancy(age[open], years);
  const Mortality extended = rates_alone(given.sex, age, width, mx);
  const MortalityColumns columns{mx, {}, {}, {}, {}};
  write_rates(extended, open, curve, columns);
  if (!fits) {
    meet_expectancy(
        extended, open, open, [&](const LifeTable&) { return years; }, curve, columns);
  }
  return status;
}

}  // namespace fertilis
