#include "core/mortality/life_table.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/fertility/schedule.h"

// Until the last step, table.Lx holds the years lived in a group per person who enters it.
namespace fertilis {
namespace {

// What fixes a closed group: its rate or its chance of dying, with ax by convention, or else the
// given columns alone.
enum class Basis : unsigned char { rate, chance, complete };

// Below this chance of dying, printed mx and qx are too coarse to imply an ax.
constexpr double kChanceImplyingAx = 0.05;

void set_from_rate(const LifeTable& table, int i, double width, double mx, double ax) {
  table.mx[i] = mx;
  table.ax[i] = ax;
  table.Lx[i] = width / (1.0 + (width - ax) * mx);
  table.qx[i] = std::min(1.0, mx * table.Lx[i]);
}

void set_from_chance(const LifeTable& table, int i, double width, double qx, double ax) {
  table.qx[i] = qx;
  table.ax[i] = ax;
  table.Lx[i] = width - (width - ax) * qx;
  table.mx[i] = qx / table.Lx[i];
}

Status set_from_counts(const Mortality& given, const LifeTable& table, int i) {
  const double width = given.width[i];
  const double qx = 1.0 - given.lx[i + 1] / given.lx[i];
  const double years = given.Lx[i] / given.lx[i];
  const double implied_ax = qx > 0.0 ? width - (width - years) / qx : 0.5 * width;
  table.qx[i] = qx;
  table.ax[i] = known(cell(given.ax, i)) ? given.ax[i] : std::clamp(implied_ax, 0.0, width);
  table.Lx[i] = years;
  table.mx[i] = qx / years;
  const double rounding = 0.002 * given.lx[0];
  const double mean_alive = given.Lx[i] / width;
  const bool fits =
      mean_alive <= given.lx[i] + rounding && mean_alive >= given.lx[i + 1] - rounding;
  return fits ? Status::ok : Status::infeasible;
}

Basis read_chance(const Mortality& given, const LifeTable& table, int i, double qx) {
  const double width = given.width[i];
  double ax = cell(given.ax, i);
  if (!known(ax) && qx > kChanceImplyingAx) ax = width + 1.0 / cell(given.mx, i) - width / qx;
  const bool usable = ax >= 0.0 && ax <= width && (qx < 1.0 || ax > 0.0);
  if (usable || qx == 1.0) {
    set_from_chance(table, i, width, qx, usable ? ax : 0.5 * width);
    return Basis::complete;
  }
  table.qx[i] = qx;
  table.mx[i] = -std::log1p(-qx) / width;
  return Basis::chance;
}

// Takes a closed group from the best that is known of it. Changes `status` only for the worse.
Basis read_group(const Mortality& given, const LifeTable& table, int i, Status& status) {
  const double mx = cell(given.mx, i);
  const double ax = cell(given.ax, i);
  const bool has_survivors = cell(given.lx, i) > 0.0 && known(given.lx[i + 1]);
  if (has_survivors && cell(given.Lx, i) > 0.0) {
    status = worse(status, set_from_counts(given, table, i));
    return Basis::complete;
  }
  if (known(mx) && known(ax)) {
    const bool possible = mx * ax <= 1.0 + 1e-9;
    if (!possible) status = worse(status, Status::on_bound);
    const double width = given.width[i];
    set_from_rate(table, i, width, mx, possible ? ax : constant_hazard_ax(mx, width));
    return Basis::complete;
  }
  if (known(cell(given.qx, i))) return read_chance(given, table, i, given.qx[i]);
  if (has_survivors) return read_chance(given, table, i, 1.0 - given.lx[i + 1] / given.lx[i]);
  if (!known(mx)) status = Status::missing;
  table.mx[i] = mx;
  return Basis::rate;
}

double open_rate(const Mortality& given) {
  const int last = given.size() - 1;
  for (const double rate : {cell(given.lx, last) / cell(given.Lx, last), cell(given.mx, last),
                            1.0 / cell(given.ax, last), 1.0 / cell(given.ex, last)}) {
    if (rate > 0.0 && std::isfinite(rate)) return rate;
  }
  return cell(given.mx, last);
}

// The conventions give ax from mx. Where qx is what is known, mx depends on ax in turn.
void apply_conventions(const Mortality& given, Span<const Basis> basis, const LifeTable& table) {
  constexpr int kMostPasses = 50;
  double change = 1.0;
  for (int pass = 0; pass < kMostPasses && change > 1e-14; ++pass) {
    change = 0.0;
    for (int i = 0; i < basis.size(); ++i) {
      if (basis[i] == Basis::complete) continue;
      const double mx = table.mx[i];
      const double ax = conventional_ax(given, table.mx, i);
      if (basis[i] == Basis::rate) {
        set_from_rate(table, i, given.width[i], mx, ax);
      } else {
        set_from_chance(table, i, given.width[i], table.qx[i], ax);
        change = std::max(change, std::abs(table.mx[i] - mx));
      }
    }
  }
}

// Life expectancy is built from the top down, so that it exists even where nobody survives.
void follow_cohort(const Mortality& given, double radix, const LifeTable& table) {
  double later = 0.0;
  for (int i = given.size() - 1; i >= 0; --i) {
    later = table.ex[i] = table.Lx[i] + (1.0 - table.qx[i]) * later;
  }
  double alive = radix;
  for (int i = 0; i < given.size(); ++i) {
    table.lx[i] = alive;
    table.dx[i] = alive * table.qx[i];
    table.Lx[i] *= alive;
    table.Tx[i] = alive * table.ex[i];
    alive *= 1.0 - table.qx[i];
  }
}

// Whether the given rates yield the table's deaths, within the rounding of printed tables.
bool rates_agree(const Mortality& given, const LifeTable& table) {
  for (int i = 0; i < given.mx.size(); ++i) {
    const double rounding = 0.03 * table.dx[i] + 6e-5 * table.Lx[i] + 3e-5 * table.lx[0];
    if (std::abs(given.mx[i] * table.Lx[i] - table.dx[i]) > rounding) return false;
  }
  return true;
}

Status fill_from_columns(const Mortality& given, double radix, const LifeTable& table) {
  const int last = given.size() - 1;
  std::array<Basis, kMostGroups> storage;
  const Span<Basis> basis(storage.data(), last);
  if (last >= kMostGroups) return Status::infeasible;
  Status status = Status::ok;
  for (int i = 0; i < last; ++i) basis[i] = read_group(given, table, i, status);
  if (failed(status)) return status;
  const double open = open_rate(given);
  if (!(open > 0.0)) return known(open) ? Status::infeasible : Status::missing;
  table.mx[last] = open;
  table.qx[last] = 1.0;
  table.ax[last] = table.Lx[last] = 1.0 / open;
  apply_conventions(given, basis, table);
  follow_cohort(given, radix, table);
  return rates_agree(given, table) ? status : worse(status, Status::adjusted);
}

double mean_alive(const Mortality& given, int i) { return given.Lx[i] / given.width[i]; }

// The log of Tx falls at the rate 1 / ex, which is carried on from the last two closed groups.
double open_survivors(const Mortality& given) {
  const int open = given.size() - 1;
  const double width = given.width[open - 1];
  const double fall = std::log1p(given.Lx[open - 1] / given.Lx[open]) / width;
  if (open < 2) return given.Lx[open] * fall;
  const double earlier_width = given.width[open - 2];
  const double earlier_fall =
      std::log1p(given.Lx[open - 2] / (given.Lx[open - 1] + given.Lx[open])) / earlier_width;
  return given.Lx[open] * fall * std::pow(fall / earlier_fall, width / (width + earlier_width));
}

// Survivors at the start of a later group, from the mean numbers alive on either side of it.
double interpolate_survivors(const Mortality& given, Values lx, int i) {
  const double before = mean_alive(given, i - 1);
  if (given.age[i] == 1.0 && i == 1) {
    const double m0 = (lx[0] - before) / lx[0];
    const double ax = conventional_ax(given, Values(&m0, 1), 0);
    const double by_infants = (before - ax * lx[0]) / (1.0 - ax);
    if (given.size() < 4 || given.width[1] != 1.0 || !(given.Lx[2] > 0.0)) return by_infants;
    // A small error in that ax is a large one at age 1, whose rate is one to nine times that at 2.
    const double fall = std::max(given.Lx[1] / mean_alive(given, 2), 1.0);
    return std::clamp(by_infants, given.Lx[1] * std::sqrt(fall), given.Lx[1] * std::pow(fall, 0.9));
  }
  if (i + 1 == given.size()) return open_survivors(given);
  const double weight = given.width[i - 1] / (given.width[i - 1] + given.width[i]);
  return before * std::pow(mean_alive(given, i) / before, weight);
}

// Survivors that agree with the given person-years. Rates place them where there are rates too.
Status estimate_survivors(const Mortality& given, const LifeTable& scratch, Output lx) {
  if (has_missing(given.Lx)) return Status::missing;
  if (given.size() < 2 || !(given.Lx[0] > 0.0)) return Status::infeasible;
  Mortality rates = given;
  rates.Lx = {};
  const bool has_rates = !failed(fill_from_columns(rates, 1.0, scratch));
  lx[0] = given_radix(given);
  for (int i = 1; i < given.size(); ++i) {
    const double estimate = has_rates && scratch.Lx[i] > 0.0
                                ? given.Lx[i] * scratch.lx[i] / scratch.Lx[i]
                                : interpolate_survivors(given, lx, i);
    const double fewest = i + 1 < given.size() ? mean_alive(given, i) : 0.0;
    lx[i] = std::min({std::max(fewest, estimate), mean_alive(given, i - 1), lx[i - 1]});
  }
  return Status::ok;
}

}  // namespace

Status fill_life_table(const Mortality& given, double radix, const LifeTable& table) {
  if (given_at_all(given.lx) || !given_at_all(given.Lx)) {
    return fill_from_columns(given, radix, table);
  }
  std::vector<double> survivors(given.size());
  const Status status = estimate_survivors(given, table, survivors);
  if (failed(status)) return status;
  Mortality completed = given;
  completed.lx = survivors;
  return fill_from_columns(completed, radix, table);
}

double given_radix(const Mortality& given) {
  if (given_at_all(given.lx) || given.Lx.size() < 2) return cell(given.lx, 0);
  const double first = mean_alive(given, 0);
  const double births = births_behind(first);
  if (given.age[0] == 0.0) return births;
  const double decline = given.size() > 2 ? std::sqrt(first / mean_alive(given, 1)) : 1.0;
  return std::max(first, std::min(first * decline, births));
}

double births_behind(double survivors) { return std::pow(10.0, std::round(std::log10(survivors))); }

LifeTable OwnedLifeTable::columns() {
  const auto column = [this](int j) { return Output(cells_).slice(j * groups_, groups_); };
  return {column(0), column(1), column(2), column(3), column(4), column(5), column(6), column(7)};
}

}  // namespace fertilis
