#include <cmath>
#include <vector>

#include "birth_blocks.h"

using namespace fertilis;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_birth_summary(const Rcpp::List& blocks, int threads) {
  const BirthBlocks counts(blocks);
  BlockResult result(counts.size(), {"births", "tfr", "tfr_variance", "largest_step", "gfr"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    if (has_missing(counts[i])) return Status::missing;
    const BirthSummary s = summarise_births(counts[i]);
    rows.set(0, {s.births, s.tfr, s.tfr_variance, s.largest_step, s.gfr});
    return std::isnan(s.tfr) ? Status::on_bound : Status::ok;
  });
}

// `before` and `after` number, from 1, the pairs of blocks to compare.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_decompose_births(const Rcpp::List& blocks, const std::vector<int>& before,
                                const std::vector<int>& after, int threads) {
  const BirthBlocks counts(blocks);
  const auto groups = [&](int i) { return counts[after[i] - 1].size(); };
  BlockResult result(static_cast<int>(after.size()), groups,
                     {"age", "width", "rate_effect", "women_effect"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const BirthCounts first = counts[before[i] - 1];
    const BirthCounts second = counts[after[i] - 1];
    for (int group = 0; group < second.size(); ++group) {
      const BirthChange change = decompose_change(first, second, group);
      rows.set(group,
               {second.age[group], second.width[group], change.rate_effect, change.women_effect});
    }
    return has_missing(first) || has_missing(second) ? Status::missing : Status::ok;
  });
}
