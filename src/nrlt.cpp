#include "core/fertility/nrlt.h"

#include <algorithm>
#include <vector>

#include "core/fertility/parity.h"
#include "core/numeric/thread_own.h"
#include "table_blocks.h"

using namespace fertilis;

namespace {

// What R's nrlt_input() prepares.
struct NrltInput {
  explicit NrltInput(const Rcpp::List& input)
      : schedules(Rcpp::as<Rcpp::List>(input["blocks"])),
        graduation(graduation_named(Rcpp::as<std::string>(input["graduation"]))),
        radix(input["radix"]),
        end_age(input["end_age"]) {}

  int first_age(int i) const { return schedules[i].first_age(); }
  int years(int i) const { return end_age - first_age(i); }

  // Calls use(chances) unless schedule i has none.
  template <typename Use>
  Status with_chances(int i, const Use& use) const {
    std::vector<double>& chances = thread_own<std::vector<double>, NrltInput>();
    const Status status = birth_chances(schedules[i], graduation, end_age, chances);
    if (status == Status::ok) use(Values(chances));
    return status;
  }

  Schedules schedules;
  Graduation graduation;
  double radix;
  int end_age;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_nrlt(const Rcpp::List& input, int threads) {
  const NrltInput in(input);
  const auto years = [&](int i) { return in.years(i); };
  BlockResult result(in.schedules.size(), years,
                     {"age", "asfr", "childless", "first_births", "last_births", "years_childless",
                      "years_mother"},
                     1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.count_from(0, in.first_age(i), rows.size());
    return in.with_chances(i, [&](Values chances) {
      std::copy(chances.begin(), chances.end(), rows.column(1).begin());
      fill_nrlt(chances, in.radix,
                {rows.column(2), rows.column(3), rows.column(4), rows.column(5), rows.column(6)});
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_nrlt_summary(const Rcpp::List& input, int threads) {
  const NrltInput in(input);
  BlockResult result(in.schedules.size(),
                     {"tfr", "icb", "upwnr", "mean_age", "years_mother", "afb", "alb", "mean_cbi"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    return in.with_chances(i, [&](Values chances) {
      const NrltSummary s = summarise_nrlt(in.first_age(i), chances);
      rows.set(0, {s.tfr, s.icb, s.upwnr, s.mean_age, s.years_mother, s.afb, s.alb, s.mean_cbi});
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_parity_table(const Rcpp::List& input, int max_parity, int threads) {
  const NrltInput in(input);
  const auto cells = [&](int i) { return in.years(i) * max_parity; };
  BlockResult result(in.schedules.size(), cells, {"age", "order", "women", "births"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const int years = in.years(i);
    rows.count_from(0, in.first_age(i), years);
    double* order = rows.column(1).begin();
    for (int k = 1; k <= max_parity; ++k) order = std::fill_n(order, years, k);
    return in.with_chances(i, [&](Values chances) {
      fill_parity_table(chances, in.radix, rows.column(2), rows.column(3));
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_parity_progression(const Rcpp::List& input, int max_parity, int threads) {
  const NrltInput in(input);
  const auto orders = [&](int) { return max_parity; };
  BlockResult result(in.schedules.size(), orders, {"order", "births", "ppr", "mean_age", "cbi"}, 1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.count_from(0, 1.0, max_parity);
    return in.with_chances(i, [&](Values chances) {
      std::vector<Progression> steps(max_parity);
      progress_through_parities(in.first_age(i), chances, in.radix, steps);
      for (int k = 0; k < max_parity; ++k) {
        rows.set(k, {k + 1.0, steps[k].births, steps[k].ppr, steps[k].mean_age, steps[k].cbi});
      }
    });
  });
}
