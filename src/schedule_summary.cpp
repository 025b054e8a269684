#include "core/fertility/schedule_summary.h"

#include "table_blocks.h"

using namespace fertilis;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_schedule_summary(const Rcpp::List& blocks, int threads) {
  const Schedules schedules(blocks);
  BlockResult result(schedules.size(), {"tfr", "mean_age", "sd_age", "median_age", "skewness", "r1",
                                        "par1", "par2", "p1", "p3"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    if (has_missing(schedules[i].rate)) return Status::missing;
    const ScheduleSummary s = summarise_schedule(schedules[i]);
    rows.set(0, {s.tfr, s.mean_age, s.sd_age, s.median_age, s.skewness, s.r1, s.par1, s.par2, s.p1,
                 s.p3});
    return Status::ok;
  });
}
