#include "core/fertility/cohorts.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "table_blocks.h"

using namespace fertilis;

namespace {

// What R's period_series() makes: for each population, its years and their schedules.
class PeriodSeries {
 public:
  explicit PeriodSeries(const Rcpp::List& series)
      : schedules_(Rcpp::as<Rcpp::List>(series["blocks"])),
        years_(series, "year"),
        numbers_(series, "block") {}
  int size() const { return years_.size(); }
  Schedule schedule(int i, int period) const {
    return schedules_[static_cast<int>(numbers_[i][period]) - 1];
  }
  void add_to(LexisSquares& squares, int i) const {
    for (int period = 0; period < years_[i].size(); ++period) {
      squares.add_period(static_cast<int>(years_[i][period]), schedule(i, period));
    }
  }

 private:
  Schedules schedules_;
  BlockColumn years_;
  BlockColumn numbers_;
};

}  // namespace

// `plan` has a block of `cohort`s and a `step` for each population of `observed`. The result has a
// block for each of `populations`, which numbers them from 1. With a forecast, block i continues
// with series i of `future`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_cohort_rates(const Rcpp::List& observed, const Rcpp::List& plan,
                            const std::vector<int>& populations, const Rcpp::List& future,
                            int threads) {
  const PeriodSeries past(observed);
  const bool completed = future.size() > 0;
  const PeriodSeries drawn(completed ? future : observed);
  const BlockColumn cohorts(plan, "cohort");
  const auto steps = Rcpp::as<std::vector<int>>(plan["step"]);
  const bool by_age_reached = plan["by_age_reached"];
  const auto groups = [&](int i) { return past.schedule(i, 0).years() / steps[i]; };
  const auto rows_of = [&](int block) {
    return cohorts[populations[block] - 1].size() * groups(populations[block] - 1);
  };
  BlockResult result(static_cast<int>(populations.size()), rows_of,
                     {"cohort", "age", "width", "asfr"});
  return result.compute(threads, [&](int block, const ResultRows& rows) {
    const int i = populations[block] - 1;
    const int first_age = past.schedule(i, 0).first_age();
    LexisSquares squares(first_age, steps[i], by_age_reached);
    past.add_to(squares, i);
    if (completed) drawn.add_to(squares, block);
    std::vector<double> rates(groups(i));
    const double step = steps[i];
    int row = 0;
    for (const double cohort : cohorts[i]) {
      squares.follow(static_cast<int>(cohort), rates);
      for (int group = 0; group < groups(i); ++group) {
        rows.set(row++, {cohort, first_age + group * step, step, rates[group]});
      }
    }
    return Status::ok;
  });
}
