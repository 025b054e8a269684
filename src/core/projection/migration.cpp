#include "core/projection/migration.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// Enough groups for any age that R accepts.
constexpr int kMostGroups = 151;

// Rogers and Castro's (1981) standard rates of migration, for each age group.
std::vector<double> rogers_castro_rates(int step) {
  std::vector<double> rates(kMostGroups, 0.0);
  for (int year = 0; year < step * kMostGroups; ++year) {
    const double age = year + 0.5;
    const double children = 0.02 * std::exp(-0.1 * age);
    const double workers = 0.06 * std::exp(-0.1 * (age - 20.0) - std::exp(-0.4 * (age - 20.0)));
    rates[year / step] += (children + workers + 0.003) / step;
  }
  return rates;
}

Values standard_rates(int step) {
  static const std::vector<double> single_years = rogers_castro_rates(1);
  static const std::vector<double> five_years = rogers_castro_rates(5);
  return step == 1 ? single_years : five_years;
}

// Unlike std::min(), this takes values, so that loops over it become vector instructions.
double lesser(double a, double b) { return b < a ? b : a; }

// Adds a total to `migrants`, with the ages that the standard rates give among `people`.
void spread_total(double total, Values people, int step, Output migrants) {
  const Values rates = standard_rates(step);
  const double scale = total / dot(people, rates);
  FERTILIS_SIMD
  for (int i = 0; i < migrants.size(); ++i) migrants[i] += scale * people[i] * rates[i];
}

// A total arrives with the ages that the standard rates give in the life table's population. It
// leaves with those that they give among the people there both at the start and at the end of the
// step, so that empty groups are not asked for emigrants.
void add_total(double net, const VitalRates& rates, int sex, Cohorts& cohorts) {
  cohorts.mobility.net_count += net;
  if (net >= 0.0) {
    spread_total(net, rates.person_years[sex], rates.step, cohorts.mobility.arriving);
    return;
  }
  const Values people = cohorts.at_start();
  const int open = people.size() - 1;
  std::vector<double>& present = cohorts.person_years;
  present.resize(people.size());
  const Values survival = rates.survival[sex];
  present[0] = people[0];
  FERTILIS_SIMD
  for (int i = 1; i < open; ++i) present[i] = lesser(people[i], people[i - 1] * survival[i]);
  present[open] = lesser(people[open], (people[open - 1] + people[open]) * survival[open]);
  cohorts.mobility.any_leaving = true;
  const Values source = sum(present) > 0.0 ? Values(present) : rates.person_years[sex];
  spread_total(-net, source, rates.step, cohorts.mobility.leaving);
}

// Adds what is above zero to `gains`, and what is below it to `losses`.
void add_by_sign(Values values, double scale, Output gains, Output losses) {
  FERTILIS_SIMD
  for (int i = 0; i < values.size(); ++i) {
    const double value = scale * values[i];
    gains[i] += 0.5 * (std::abs(value) + value);
    losses[i] += 0.5 * (std::abs(value) - value);
  }
}

// Counts may be open earlier than the cohorts. Their last is then shared as the people are.
void add_counts(Values counts, double scale, Cohorts& cohorts) {
  Mobility& mobility = cohorts.mobility;
  mobility.net_count += scale * sum(counts);
  mobility.any_leaving = true;
  const int open = counts.size() - 1;
  const Values oldest = cohorts.at_start().slice(open, cohorts.groups() - open);
  const double people = sum(oldest);
  const bool shared = oldest.size() > 1 && people > 0.0;
  add_by_sign(counts.slice(0, shared ? open : open + 1), scale, mobility.arriving,
              mobility.leaving);
  if (!shared) return;
  add_by_sign(oldest, scale * counts[open] / people,
              Output(mobility.arriving).slice(open, oldest.size()),
              Output(mobility.leaving).slice(open, oldest.size()));
}

void add_at_each_age(Values values, Output sums) {
  if (values.size() == 1) {
    for (double& total : sums) total += values[0];
  } else {
    FERTILIS_SIMD
    for (int i = 0; i < values.size(); ++i) sums[i] += values[i];
  }
}

bool is_crude_rate(const Migration& migration) {
  return migration.kind == MigrationKind::net_rate && migration.values[0].size() == 1;
}

bool gives_counts(const Migration& migration) {
  return migration.kind < MigrationKind::net_rate || is_crude_rate(migration);
}

// A population that grows by a rate on its own final size has none if their product reaches 1.
double late_years_of_growth(double rate, double years) {
  return rate * years > 1.0 ? 0.5 / rate : 0.5 * years;
}

void add_stated(const Migration& migration, const VitalRates& rates, int sex, Cohorts& cohorts) {
  Mobility& mobility = cohorts.mobility;
  const Values values = migration.values[sex];
  if (is_crude_rate(migration)) {
    const double late = late_years_of_growth(values[0], rates.step);
    const double years = (rates.step - late) * cohorts.total + late * cohorts.expected_total;
    add_total(values[0] * years, rates, sex, cohorts);
  } else if (gives_counts(migration)) {
    const double sign = migration.kind == MigrationKind::emigration ? -1.0 : 1.0;
    const double scale = sign * migration.share * rates.step;
    if (values.size() == 1) {
      add_total(scale * values[0], rates, sex, cohorts);
    } else {
      add_counts(values, scale, cohorts);
    }
  } else if (migration.kind == MigrationKind::net_rate) {
    add_by_sign(values, 1.0, mobility.immigration_rate, mobility.emigration_rate);
  } else if (migration.kind == MigrationKind::emigration_rate) {
    add_at_each_age(values, mobility.emigration_rate);
  } else {
    add_at_each_age(values, mobility.emigration_probability);
  }
}

void divide_person_years(const Method& method, int sex, Mobility& mobility,
                         ExcessProbability& excess) {
  constexpr double kRounding = 1e-9;
  for (int i = 0; i < Values(mobility.move_rate).size(); ++i) {
    // Those born in a year live half of it.
    const double years = method.by_age_reached && i == 0 ? 0.5 : method.step;
    const double leaving = mobility.emigration_probability[i] + mobility.move_probability[i];
    if (leaving > std::max(1.0 + kRounding, excess.sum)) excess = {leaving, sex, i};
    const double staying = std::max(0.0, 1.0 - leaving);
    const double rate = mobility.net_rate_out(i);
    const double early =
        rate * 0.5 * years > staying ? staying / rate : years - late_years_of_growth(-rate, years);
    mobility.early_years[i] = early;
    mobility.late_years[i] = years - early;
  }
}

void clear(Mobility& mobility, int groups_of_counts, int groups_of_rates) {
  zero(mobility.arriving, groups_of_counts);
  zero(mobility.leaving, groups_of_counts);
  mobility.net_count = 0.0;
  mobility.any_leaving = false;
  if (groups_of_rates == 0 && !mobility.has_rates()) return;
  for (std::vector<double>* column :
       {&mobility.immigration_rate, &mobility.emigration_rate, &mobility.emigration_probability,
        &mobility.move_rate, &mobility.move_probability, &mobility.early_years,
        &mobility.late_years}) {
    zero(*column, groups_of_rates);
  }
}

void book_counts(Cohorts& cohorts, Ages ages, double part) {
  const Values arriving = cohorts.mobility.arriving;
  const Values leaving = cohorts.mobility.leaving;
  const Output immigration = cohorts_at(cohorts.accounts.immigration, ages);
  const Output emigration = cohorts_at(cohorts.accounts.emigration, ages);
  FERTILIS_SIMD
  for (int i = ages.first; i < ages.end; ++i) {
    immigration[i] += part * arriving[i];
    emigration[i] += part * leaving[i];
  }
}

// Takes back the emigrants who would bring a cohort below zero.
void limit_emigration(Cohorts& cohorts, Ages ages) {
  const Output people = cohorts_at(cohorts.now, ages);
  const auto lack = [people](int i) { return std::abs(people[i]) - people[i]; };
  if (!(sum_terms(ages.end, lack) > 0.0)) return;
  double& lacking = ages.end == 1 ? cohorts.newborn_emigrants_lacking : cohorts.emigrants_lacking;
  for (int i = ages.first; i < ages.end; ++i) {
    if (!(people[i] < 0.0)) continue;
    if (cohorts.accounts.kept()) cohorts.accounts.emigration[i + ages.shift] += people[i];
    lacking -= people[i];
    people[i] = 0.0;
  }
}

}  // namespace

bool has_rates(const Assumptions& assumed) {
  const std::vector<Migration>& stated = assumed.migration;
  return !assumed.moves.empty() || !std::all_of(stated.begin(), stated.end(), gives_counts);
}

void plan_migration(Population& population, const Assumptions& assumed, const Method& method,
                    bool rates) {
  const std::vector<Migration>& stated = assumed.migration;
  const bool counts = std::any_of(stated.begin(), stated.end(), gives_counts);
  for (int sex = 0; sex < population.sexes(); ++sex) {
    Cohorts& cohorts = population.by_sex[sex];
    clear(cohorts.mobility, counts ? cohorts.groups() : 0, rates ? cohorts.groups() : 0);
    for (const Migration& migration : stated) add_stated(migration, assumed.rates, sex, cohorts);
    for (const Move& move : assumed.moves) {
      add_at_each_age(move.rate[sex], cohorts.mobility.move_rate);
      add_at_each_age(move.probability[sex], cohorts.mobility.move_probability);
    }
    divide_person_years(method, sex, cohorts.mobility, population.outcome.excess);
  }
}

void migrate_by_count(Population& population, Ages ages, double part) {
  for (Cohorts& cohorts : population.by_sex) {
    if (!cohorts.mobility.has_counts()) continue;
    const Values arriving = cohorts.mobility.arriving;
    const Values leaving = cohorts.mobility.leaving;
    const Output people = cohorts_at(cohorts.now, ages);
    FERTILIS_SIMD
    for (int i = ages.first; i < ages.end; ++i) people[i] += part * (arriving[i] - leaving[i]);
    if (cohorts.accounts.kept()) book_counts(cohorts, ages, part);
    if (cohorts.mobility.any_leaving) limit_emigration(cohorts, ages);
  }
}

bool settle_crude_rate(Population& population, const Assumptions& assumed, int step) {
  constexpr double kCloseEnough = 1e-4;
  const auto crude =
      std::find_if(assumed.migration.begin(), assumed.migration.end(), is_crude_rate);
  if (crude == assumed.migration.end()) return true;
  bool settled = true;
  for (int sex = 0; sex < population.sexes(); ++sex) {
    Cohorts& cohorts = population.by_sex[sex];
    const double total = sum(cohorts.at_end());
    const double miss = total - cohorts.expected_total;
    if (!(std::abs(miss) > kCloseEnough * total)) continue;
    const double rate = crude->values[sex][0];
    cohorts.expected_total += miss / (1.0 - rate * late_years_of_growth(rate, step));
    settled = false;
  }
  return settled;
}

}  // namespace fertilis
