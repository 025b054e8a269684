#include "core/projection/age_grid.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/mortality/life_table.h"
#include "core/mortality/old_ages.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

int cell_of(double age, int step, int cells) {
  return std::min(static_cast<int>(age) / step, cells - 1);
}

// Shares a group's cumulative hazard among its years, the log of each `slope` above the last.
// Writes the years lived in each per entrant, and returns the mean age of the deaths in the group.
double live_through(double hazard, double slope, Output years) {
  const double rise = std::exp(slope);
  double weights = 0.0;
  for (int j = 0; j < years.size(); ++j) weights = 1.0 + weights * rise;
  double rate = hazard / weights;
  double alive = 1.0;
  double dead = 0.0;
  double years_of_dead = 0.0;
  for (int j = 0; j < years.size(); ++j, rate *= rise) {
    const double deaths = -alive * std::expm1(-rate);
    const double ax = constant_hazard_ax(rate, 1.0);
    alive -= deaths;
    years[j] = alive + ax * deaths;
    dead += deaths;
    years_of_dead += deaths * (j + ax);
  }
  return years_of_dead / dead;
}

// The person-years of each year of a closed group. The hazard follows a Gompertz curve through it,
// with the slope that gives the group's ax, found by the secant method.
void split_person_years(const LifeTable& table, int group, Output years) {
  const double hazard = std::clamp(-std::log1p(-table.qx[group]), 1e-12, 30.0);
  const double steepest = 25.0 / years.size();
  double slope = 0.0;
  double gap = live_through(hazard, slope, years) - table.ax[group];
  double next = -gap * 12.0 / (years.size() * years.size());
  for (int pass = 0; pass < 20 && std::abs(gap) > 1e-9 && std::isfinite(next); ++pass) {
    next = std::clamp(next, -steepest, steepest);
    const double next_gap = live_through(hazard, next, years) - table.ax[group];
    const double change = next_gap * (next - slope) / (gap - next_gap);
    slope = next;
    gap = next_gap;
    next += change;
  }
  const double to_given = table.Lx[group] / sum(years);
  for (double& lived : years) lived *= to_given;
}

}  // namespace

Status counts_on_grid(Values age, Values width, Values counts, int step, Output cells) {
  if (has_missing(counts)) return Status::missing;
  for (int i = 0; i < counts.size(); ++i) {
    const double neighbour = i > 0 ? width[i - 1] : step;
    const int years = static_cast<int>(std::isinf(width[i]) ? neighbour : width[i]);
    const int first = cell_of(age[i], step, cells.size());
    if (first == cell_of(age[i] + years - 1, step, cells.size())) {
      cells[first] += counts[i];
      continue;
    }
    for (int j = 0; j < years; ++j) {
      cells[cell_of(age[i] + j, step, cells.size())] += counts[i] / years;
    }
  }
  return Status::ok;
}

void add_rate_on_grid(double age, double width, double rate, int step, Output rates) {
  const auto end = static_cast<int>(std::min(age + width, 1.0 * step * rates.size()));
  for (auto year = static_cast<int>(age); year < end; ++year) rates[year / step] += rate / step;
}

Status fertility_on_grid(const Schedule& schedule, Graduation method, int step, Output rates) {
  if (has_missing(schedule.rate)) return Status::missing;
  const auto add = [&](double age, double births) {
    const int cell = static_cast<int>(age) / step;
    if (cell < rates.size()) rates[cell] += births / step;
  };
  bool nested = true;
  for (int i = 0; i < schedule.size(); ++i) {
    nested = nested && static_cast<int>(schedule.age[i]) % step + schedule.width[i] <= step;
  }
  if (nested) {
    for (int i = 0; i < schedule.size(); ++i) {
      add(schedule.age[i], schedule.rate[i] * schedule.width[i]);
    }
    return Status::ok;
  }
  std::vector<double> single_years(schedule.years());
  const Status status = graduate(schedule, method, single_years);
  for (int j = 0; j < schedule.years(); ++j) add(schedule.first_age() + j, single_years[j]);
  return failed(status) ? status : Status::ok;
}

Status person_years_on_grid(const Mortality& mortality, int step, Output person_years) {
  OwnedLifeTable storage(mortality.size());
  const LifeTable table = storage.columns();
  const bool from_birth = mortality.age[0] == 0.0;
  const double survivors = from_birth ? 1.0 : given_radix(mortality);
  const Status status = fill_life_table(mortality, survivors / births_behind(survivors), table);
  if (failed(status)) return status;

  const int cells = person_years.size();
  std::vector<double> years;
  for (int i = 0; i < mortality.size(); ++i) {
    const double age = mortality.age[i];
    const int first = cell_of(age, step, cells);
    const bool open = i + 1 == mortality.size();
    const double width = open ? step * (cells - 1) + 1 - age : mortality.width[i];
    if (first == cells - 1 || first == cell_of(age + width - 1, step, cells)) {
      person_years[first] += table.Lx[i];
      continue;
    }
    years.resize(static_cast<std::size_t>(width));
    if (!open) {
      split_person_years(table, i, years);
    } else if (failed(split_open_group(mortality, table, years))) {
      return Status::infeasible;
    }
    for (int j = 0; j < Values(years).size(); ++j) {
      person_years[cell_of(age + j, step, cells)] += years[j];
    }
  }
  for (int i = 0; i < cells && i * step < mortality.age[0]; ++i) person_years[i] = kUndefined;
  return status;
}

void survival_ratios(Values person_years, int step, Output ratios) {
  const int open = person_years.size() - 1;
  for (int i = 0; i <= open; ++i) {
    const double before = i == 0 ? step : person_years[i - 1] + (i == open ? person_years[i] : 0.0);
    ratios[i] = before == 0.0 ? 0.0 : person_years[i] / before;
  }
}

Status cohort_survival_on_grid(Values qx, Output ratios, Output person_years) {
  // Few die in a small open group in some years, but nobody lives on for ever.
  constexpr double kHighestOpenSurvival = 0.95;
  if (has_missing(qx)) return Status::missing;
  const int open = ratios.size() - 1;
  double alive = 1.0;
  for (int i = 0; i <= open; ++i) {
    ratios[i] = 1.0 - qx[i];
    person_years[i] = alive *= ratios[i];
  }
  person_years[open] /= 1.0 - std::min(ratios[open], kHighestOpenSurvival);
  return Status::ok;
}

}  // namespace fertilis
