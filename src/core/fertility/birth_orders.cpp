#include "core/fertility/birth_orders.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace fertilis {
namespace {

constexpr int kFertileFrom = 15;
constexpr int kFertileTo = 45;
// The share of all women below which a parity counts as empty.
constexpr double kFewAtRisk = 0.005;

int count(const OrderSchedules& orders) { return static_cast<int>(orders.size()); }

double sum(Values values) { return std::accumulate(values.begin(), values.end(), 0.0); }

// The rates by order and single year, each constant within its group, and what their gaps mean.
class RateGrid {
 public:
  explicit RateGrid(const OrderSchedules& orders)
      : ages_(ages_covered(orders)),
        rates_(orders.size() * ages_.years(), kUndefined),
        first_known_(orders.size(), ages_.end) {
    for (int order = 0; order < count(orders); ++order) {
      const Schedule& schedule = orders[order];
      for (int i = 0; i < schedule.size(); ++i) {
        if (std::isnan(schedule.rate[i])) continue;
        const int age = static_cast<int>(schedule.age[i]);
        const int width = static_cast<int>(schedule.width[i]);
        std::fill_n(&rates_[cell(order, age)], width, schedule.rate[i]);
        first_known_[order] = std::min(first_known_[order], age);
        known_end_ = std::max(known_end_, age + width);
      }
    }
    if (known_end_ == 0) status_ = Status::missing;
  }

  AgeRange ages() const { return ages_; }
  int cell(int order, int age) const { return order * ages_.years() + age - ages_.first; }
  int known_end() const { return known_end_; }
  Status status() const { return status_; }

  // The rate, or zero in place of a missing one. status() tells whether that was safe.
  double read(int order, int age, double share_at_risk) {
    double& rate = rates_[cell(order, age)];
    if (std::isnan(rate)) {
      const bool unreached = age < first_known_[order] && share_at_risk < kFewAtRisk;
      const bool safe = unreached || age < kFertileFrom || age >= kFertileTo;
      status_ = safe && status_ != Status::missing ? Status::adjusted : Status::missing;
      rate = 0.0;
    }
    return rate;
  }

  // One order's rates before an age, once they have been read.
  Values until(int order, int end_age) const {
    return {&rates_[cell(order, ages_.first)], std::clamp(end_age - ages_.first, 0, ages_.years())};
  }

 private:
  AgeRange ages_;
  std::vector<double> rates_;
  std::vector<int> first_known_;
  int known_end_ = 0;
  Status status_ = Status::ok;
};

// Unconditional rates. No more women can be at a parity than have had a birth of that order.
RateGrid read_unconditional(const OrderSchedules& orders) {
  RateGrid grid(orders);
  for (int order = 0; order < count(orders); ++order) {
    double reached = order == 0 ? 1.0 : 0.0;
    for (int age = grid.ages().first; age < grid.ages().end; ++age) {
      grid.read(order, age, reached);
      if (order > 0) reached += grid.until(order - 1, age + 1).back();
    }
  }
  return grid;
}

// Fills the table for one woman. `ever_leaving` gets the share who leave the last parity shown,
// which for an open order is less than its births.
Status follow_parities(const OrderSchedules& orders, bool last_open, Output women, Output births,
                       double& ever_leaving) {
  RateGrid grid(orders);
  const int last = count(orders) - 1;
  std::vector<double> at_parity(orders.size(), 0.0);
  at_parity[0] = 1.0;
  ever_leaving = 0.0;
  bool possible = true;
  for (int age = grid.ages().first; age < grid.ages().end; ++age) {
    double arriving = 0.0;
    double first_arrivals = 0.0;  // Those who had begun the year at the parity before.
    for (int order = 0; order <= last; ++order) {
      const bool open = last_open && order == last;
      const double present = at_parity[order];
      const double rate = grid.read(order, age, present);
      const double chance = rate / (1.0 + 0.5 * rate);
      const double years_lived = present * (open ? 1.0 : 1.0 - 0.5 * chance) + 0.5 * first_arrivals;
      const double born = years_lived * rate;
      women[grid.cell(order, age)] = present;
      births[grid.cell(order, age)] = born;
      if (open) {
        const double exactly_there = present - ever_leaving;
        ever_leaving += std::min(exactly_there * chance + 0.5 * first_arrivals * rate,
                                 exactly_there + arriving);
      } else if (order == last) {
        ever_leaving += born;
      }
      possible = possible && (open || chance <= 1.0 || years_lived == 0.0);
      at_parity[order] += arriving - (open ? 0.0 : born);
      arriving = born;
      first_arrivals = present * chance;
    }
  }
  return possible || grid.status() == Status::missing ? grid.status() : Status::infeasible;
}

}  // namespace

AgeRange ages_covered(const OrderSchedules& orders) {
  AgeRange ages{std::numeric_limits<int>::max(), 0};
  for (const Schedule& schedule : orders) {
    ages = {std::min(ages.first, schedule.first_age()), std::max(ages.end, schedule.end_age())};
  }
  return ages;
}

Status fill_fertility_table(const OrderSchedules& orders, bool last_open, double radix,
                            Output women, Output births) {
  double ever_leaving = 0.0;
  const Status status = follow_parities(orders, last_open, women, births, ever_leaving);
  for (double& value : women) value *= radix;
  for (double& value : births) value *= radix;
  return status;
}

Status summarise_fertility_table(const OrderSchedules& orders, bool last_open,
                                 Span<OrderSummary> summaries) {
  const AgeRange ages = ages_covered(orders);
  std::vector<double> women(orders.size() * ages.years());
  std::vector<double> births(women.size());
  double ever_leaving = 0.0;
  const Status status = follow_parities(orders, last_open, women, births, ever_leaving);
  double reached = 1.0;
  for (int order = 0; order < count(orders); ++order) {
    const Values by_age = Values(births).slice(order * ages.years(), ages.years());
    const double patfr = sum(by_age);
    const double progressing = order + 1 == count(orders) ? ever_leaving : patfr;
    summaries[order] = {patfr, ratio(progressing, reached), mean_age(ages.first, by_age)};
    reached = patfr;
  }
  return status;
}

Status adjust_tempo(const OrderSchedules& before, const OrderSchedules& year,
                    const OrderSchedules& after, Span<OrderTempo> tempo) {
  const RateGrid now = read_unconditional(year);
  for (int order = 0; order < count(year); ++order) {
    const Values rates = now.until(order, now.ages().end);
    tempo[order] = {sum(rates), kUndefined, mean_age(now.ages().first, rates)};
  }
  if (now.status() == Status::missing || before.empty() || after.empty()) return now.status();
  const RateGrid past = read_unconditional(before);
  const RateGrid next = read_unconditional(after);
  if (past.status() == Status::missing || next.status() == Status::missing) return now.status();

  // Births at ages that only one of the two years records would pass for a change of timing.
  const int end_age = std::min(past.known_end(), next.known_end());
  Status status = now.status();
  for (int order = 0; order < count(year); ++order) {
    const double rise = 0.5 * (mean_age(next.ages().first, next.until(order, end_age)) -
                               mean_age(past.ages().first, past.until(order, end_age)));
    OrderTempo& result = tempo[order];
    result.adjusted_tfr = result.tfr == 0.0 ? 0.0 : ratio(result.tfr, 1.0 - rise);
    if (std::isnan(result.adjusted_tfr)) status = Status::on_bound;
  }
  return status;
}

}  // namespace fertilis
