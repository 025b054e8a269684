#include "core/estimation/pf_ratio.h"

#include <string>
#include <vector>

#include "core/estimation/gompertz_pf.h"
#include "table_blocks.h"

using namespace fertilis;

namespace {

// Calls method(reports, estimate, rows) for each census. It fills the `further` columns itself.
template <typename Method>
Rcpp::List estimate_each(const Rcpp::List& blocks, const std::vector<std::string>& further,
                         int threads, const Method& method) {
  const Schedules schedules(blocks);
  const BlockColumn parities(blocks, "parity");
  std::vector<std::string> names = {"age",           "width",    "asfr",
                                    "reported_asfr", "parity",   "parity_equivalent",
                                    "pf_ratio",      "pf_factor"};
  names.insert(names.end(), further.begin(), further.end());
  const auto groups = [](int) { return kCensusGroups; };
  BlockResult result(schedules.size(), groups, names, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Schedule reported = schedules[i];
    PfEstimate e;
    const Status status = method({parities[i], reported.rate}, e, rows);
    for (int g = 0; g < kCensusGroups; ++g) {
      rows.set(g, {reported.age[g], reported.width[g], e.factor * e.rate[g], reported.rate[g],
                   parities[i][g], e.parity_equivalent[g], e.pf_ratio[g], e.factor});
    }
    return status;
  });
}

constexpr int kFirstFurtherColumn = 8;

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_brass_pf(const Rcpp::List& blocks, bool age_at_survey,
                        const std::vector<int>& parity_groups, int threads) {
  const auto method = [&](const CensusReports& reports, PfEstimate& estimate, const ResultRows&) {
    return brass_pf(reports, age_at_survey, parity_groups, estimate);
  };
  return estimate_each(blocks, {}, threads, method);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_gompertz_pf(const Rcpp::List& blocks, bool age_at_survey,
                           const std::vector<int>& parity_groups,
                           const std::vector<int>& rate_groups, int threads) {
  const TrustedGroups trusted{parity_groups, rate_groups};
  const auto method = [&](const CensusReports& reports, PfEstimate& estimate,
                          const ResultRows& rows) {
    GompertzShape shape;
    const Status status = gompertz_pf(reports, age_at_survey, trusted, shape, estimate);
    for (double& cell : rows.column(kFirstFurtherColumn)) cell = shape.alpha;
    for (double& cell : rows.column(kFirstFurtherColumn + 1)) cell = shape.beta;
    return status;
  };
  return estimate_each(blocks, {"gompertz_alpha", "gompertz_beta"}, threads, method);
}
