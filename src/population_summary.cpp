#include <algorithm>
#include <array>
#include <cmath>

#include "core/projection/age_structure.h"
#include "table_blocks.h"

using namespace fertilis;

// `first` and `second` number, from 1, the blocks of each population: its women and its men, or
// else its only block and NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_population_summary(const Rcpp::List& blocks, const Rcpp::IntegerVector& first,
                                  const Rcpp::IntegerVector& second, int threads) {
  const BlockColumn age(blocks, "age");
  const BlockColumn width(blocks, "width");
  const BlockColumn count(blocks, "population");
  const std::array members{first.begin(), second.begin()};
  BlockResult result(static_cast<int>(first.size()),
                     {"population", "median_age", "mean_age", "sex_ratio", "share_0_14",
                      "share_15_64", "share_65_plus", "child_dependency", "old_dependency"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    std::array<PeopleByAge, 2> parts;
    std::array<double, 2> totals{};
    const int sex_count = members[1][i] == NA_INTEGER ? 1 : 2;
    bool all_ages = true;
    for (int sex = 0; sex < sex_count; ++sex) {
      const int block = members[sex][i] - 1;
      parts[sex] = {age[block], width[block], count[block]};
      totals[sex] = head_count(parts[sex]);
      all_ages = all_ages && age[block][0] == 0.0 && age[block].back() + width[block].back() > 65.0;
    }
    const double total = totals[0] + totals[1];
    if (std::isnan(total)) return Status::missing;
    const double sex_ratio = sex_count == 2 ? ratio(totals[1], totals[0]) : kUndefined;
    if (!all_ages) {
      rows.set(0, {total, kUndefined, kUndefined, sex_ratio});
      rows.set_missing_from(4, 9);
      return Status::adjusted;
    }
    const Sexes sexes(parts.data(), sex_count);
    const double children = people_below(sexes, 15.0);
    const double below_65 = people_below(sexes, 65.0);
    const double working = below_65 - children;
    const double old = std::max(total - below_65, 0.0);
    const double median = median_age_of(sexes, total);
    rows.set(0, {total, median, mean_age_of(sexes, total), sex_ratio, ratio(children, total),
                 ratio(working, total), ratio(old, total), ratio(children, working),
                 ratio(old, working)});
    return total > 0.0 && std::isnan(median + old) ? Status::on_bound : Status::ok;
  });
}
