#include "core/fertility/birth_orders.h"

#include <algorithm>
#include <vector>

#include "table_blocks.h"

using namespace fertilis;

namespace {

// What R's order_blocks() prepares: a block for each order, and those of each population.
class Populations {
 public:
  Populations(const Rcpp::List& input, const std::string& rate)
      : schedules_(Rcpp::as<Rcpp::List>(input["blocks"]), rate),
        members_(Rcpp::as<Rcpp::List>(input["members"]), "block") {}

  int size() const { return members_.size(); }
  int orders(int i) const { return members_[i].size(); }

  OrderSchedules operator[](int i) const {
    OrderSchedules schedules;
    schedules.reserve(orders(i));
    for (const double block : members_[i]) {
      schedules.push_back(schedules_[static_cast<int>(block) - 1]);
    }
    return schedules;
  }

 private:
  Schedules schedules_;
  BlockColumn members_;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fertility_table(const Rcpp::List& input, bool last_open, double radix, int threads) {
  const Populations populations(input, "mx");
  const auto cells = [&](int i) {
    return ages_covered(populations[i]).years() * populations.orders(i);
  };
  BlockResult result(populations.size(), cells, {"age", "order", "women", "births"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const OrderSchedules orders = populations[i];
    const AgeRange ages = ages_covered(orders);
    rows.count_from(0, ages.first, ages.years());
    double* order = rows.column(1).begin();
    for (int k = 1; k <= populations.orders(i); ++k) order = std::fill_n(order, ages.years(), k);
    return fill_fertility_table(orders, last_open, radix, rows.column(2), rows.column(3));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fertility_table_summary(const Rcpp::List& input, bool last_open, int threads) {
  const Populations populations(input, "mx");
  const auto orders = [&](int i) { return populations.orders(i); };
  BlockResult result(populations.size(), orders, {"order", "patfr", "ppr", "mean_age"}, 1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    std::vector<OrderSummary> s(rows.size());
    const Status status = summarise_fertility_table(populations[i], last_open, s);
    for (int k = 0; k < rows.size(); ++k) {
      rows.set(k, {k + 1.0, s[k].patfr, s[k].ppr, s[k].mean_age});
    }
    return status;
  });
}

// Populations are sorted by year within each series; `follows` is true where one is the year after
// the population before it.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tempo_adjust(const Rcpp::List& input, const Rcpp::LogicalVector& follows,
                            bool by_order, int threads) {
  const Populations populations(input, "asfr");
  const int* linked = follows.begin();
  const auto orders = [&](int i) { return populations.orders(i); };
  BlockResult result = by_order ? BlockResult(populations.size(), orders,
                                              {"order", "tfr", "adjusted_tfr", "mean_age"}, 1)
                                : BlockResult(populations.size(), {"tfr", "adjusted_tfr"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const bool between = linked[i] != 0 && i + 1 < populations.size() && linked[i + 1] != 0;
    std::vector<OrderTempo> t(orders(i));
    const Status status =
        between ? adjust_tempo(populations[i - 1], populations[i], populations[i + 1], t)
                : adjust_tempo({}, populations[i], {}, t);
    double tfr = 0.0;
    double adjusted_tfr = 0.0;
    for (int k = 0; k < orders(i); ++k) {
      if (by_order) rows.set(k, {k + 1.0, t[k].tfr, t[k].adjusted_tfr, t[k].mean_age});
      tfr += t[k].tfr;
      adjusted_tfr += t[k].adjusted_tfr;
    }
    if (!by_order) rows.set(0, {tfr, adjusted_tfr});
    return status;
  });
}
