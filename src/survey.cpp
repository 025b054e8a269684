#include <string>
#include <vector>

#include "core/estimation/survey_rates.h"
#include "mortality_blocks.h"

using namespace fertilis;

namespace {

BirthHistories histories_in(const Rcpp::List& sample) {
  const auto integers = [&](const char* name) { return integers_in(sample, name); };
  return {integers("born"),
          integers("first_month"),
          integers("last_month"),
          integers("birth_offsets"),
          integers("birth_dates"),
          integers("unlisted_births"),
          doubles_in(sample, "weight"),
          doubles_in(sample, "all_women"),
          integers("cluster"),
          integers("stratum"),
          integers("clusters_in_stratum")};
}

SurveyPlan plan_in(const Rcpp::List& plan) {
  const Span<const int> ages = integers_in(plan, "ages");
  const Span<const int> gfr_ages = integers_in(plan, "gfr_ages");
  return {ages[0],
          ages[1] + 1,
          Rcpp::as<int>(plan["width"]),
          gfr_ages[0],
          gfr_ages[1] + 1,
          Rcpp::as<int>(plan["orders"]),
          Rcpp::as<bool>(plan["conditional"]),
          static_cast<ErrorMethod>(Rcpp::as<int>(plan["errors"]))};
}

// Calls write(order, rates, rows) for each birth order of each subgroup.
template <typename Write>
Rcpp::List estimate_each(const Rcpp::List& sample, const SurveyPlan& plan, int rows_per_order,
                         const std::vector<std::string>& names, int threads, const Write& write) {
  const BirthHistories histories = histories_in(sample);
  const Span<const int> women = integers_in(sample, "women");
  const Span<const int> offsets = integers_in(sample, "offsets");
  const auto row_count = [&](int) { return plan.orders * rows_per_order; };
  BlockResult result(offsets.size() - 1, row_count, names);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const std::vector<SurveyRates> orders =
        survey_rates(histories, women.slice(offsets[i], offsets[i + 1] - offsets[i]), plan);
    for (int order = 0; order < plan.orders; ++order) write(order, orders[order], rows);
    return Status::ok;
  });
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_asfr(const Rcpp::List& sample, const Rcpp::List& settings, int threads) {
  const SurveyPlan plan = plan_in(settings);
  const auto write = [&](int order, const SurveyRates& rates, const ResultRows& rows) {
    for (int group = 0; group < plan.groups(); ++group) {
      const Tally& tally = rates.tallies[group];
      const Estimate& rate = rates.by_age[group];
      rows.set(order * plan.groups() + group,
               {order + 1.0, 1.0 * plan.age_of(group), 1.0 * plan.width_of(group), tally.births,
                tally.exposure, rate.value, rate.error});
    }
  };
  return estimate_each(sample, plan, plan.groups(),
                       {"order", "age", "width", "births", "exposure", "asfr", "asfr_se"}, threads,
                       write);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_summary(const Rcpp::List& sample, const Rcpp::List& settings, int threads) {
  const auto write = [](int order, const SurveyRates& rates, const ResultRows& rows) {
    rows.set(order, {order + 1.0, rates.tfr.value, rates.tfr.error, rates.gfr.value,
                     rates.gfr.error, rates.mean_age});
  };
  return estimate_each(sample, plan_in(settings), 1,
                       {"order", "tfr", "tfr_se", "gfr", "gfr_se", "mean_age"}, threads, write);
}
