#ifndef FERTILIS_CORE_FERTILITY_BIRTH_ORDERS_H
#define FERTILIS_CORE_FERTILITY_BIRTH_ORDERS_H

#include <vector>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"

// Measures of one population from its rates by birth order.
namespace fertilis {

// A schedule for each order from the first. Their ages may differ.
using OrderSchedules = std::vector<Schedule>;

AgeRange ages_covered(const OrderSchedules& orders);

// The functions below return Status::adjusted where they read a missing rate as zero. They do so
// before age 15, from age 45, and ahead of an order's first known rate while few women are at risk.
// Any other missing rate gives Status::missing.

// The period fertility table of the Human Fertility Database, from rates conditional on parity.
// Fills women and births for each year of ages_covered(), order after order. Infeasible where a
// rate means a chance above 1.
Status fill_fertility_table(const OrderSchedules& orders, bool last_open, double radix,
                            Output women, Output births);

struct OrderSummary {
  double patfr;
  double ppr;
  double mean_age;
};

Status summarise_fertility_table(const OrderSchedules& orders, bool last_open,
                                 Span<OrderSummary> summaries);

struct OrderTempo {
  double tfr;
  double adjusted_tfr;
  double mean_age;
};

// Bongaarts and Feeney's adjustment of each order, from unconditional rates. A neighbouring year
// that is empty or has missing rates leaves adjusted_tfr undefined. So does a mean age that is
// undefined in either, or rises by a year or more each year, which gives Status::on_bound.
Status adjust_tempo(const OrderSchedules& before, const OrderSchedules& year,
                    const OrderSchedules& after, Span<OrderTempo> tempo);

}  // namespace fertilis

#endif
