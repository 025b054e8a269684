#include "core/fertility/graduate.h"

#include <algorithm>

#include "table_blocks.h"

using namespace fertilis;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_graduate(const Rcpp::List& blocks, const std::string& method, int threads) {
  const Schedules schedules(blocks);
  const Graduation graduation = graduation_named(method);
  const auto years = [&](int i) { return schedules[i].years(); };
  BlockResult result(schedules.size(), years, {"age", "width", "asfr"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.count_from(0, schedules[i].first_age(), rows.size());
    std::fill_n(rows.column(1).begin(), rows.size(), 1.0);
    return graduate(schedules[i], graduation, rows.column(2));
  });
}
