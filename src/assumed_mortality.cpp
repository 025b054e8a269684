#include <algorithm>
#include <optional>
#include <vector>

#include "core/mortality/log_quadratic.h"
#include "core/mortality/mortality_at_e0.h"
#include "mortality_blocks.h"

using namespace fertilis;

namespace {

void write_groups(const Mortality& groups, const ResultRows& rows) {
  std::copy(groups.age.begin(), groups.age.end(), rows.column(0).begin());
  std::copy(groups.width.begin(), groups.width.end(), rows.column(1).begin());
}

}  // namespace

// `blocks` has the rates to start from. `wanted` has each `e0`, and the `table` that it applies to,
// counted from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_mortality_at_e0(const Rcpp::List& blocks, const Rcpp::List& wanted, int threads) {
  const MortalityBlocks mortality(blocks);
  const Span<const int> table = integers_in(wanted, "table");
  const Values e0 = doubles_in(wanted, "e0");
  std::vector<std::optional<MortalityAtE0>> bases(mortality.size());
  parallel_for(mortality.size(), threads, [&](int i) {
    const Mortality base = mortality[i];
    bases[i].emplace(base.sex, base.age, base.width, base.mx);
  });
  const auto groups = [&](int i) { return mortality.groups(table[i]); };
  BlockResult result(e0.size(), groups, {"age", "width", "mx"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    write_groups(mortality[table[i]], rows);
    return bases[table[i]]->move_to(e0[i], rows.column(2));
  });
}

// `levels` has the codes of `sex`, and any of `e0`, `q5` and `q15_45`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_model_mortality(const Rcpp::List& levels, int threads) {
  const Span<const int> sexes = integers_in(levels, "sex");
  const Values e0 = doubles_in(levels, "e0");
  const Values q5 = doubles_in(levels, "q5");
  const Values q15_45 = doubles_in(levels, "q15_45");
  BlockResult result(
      sexes.size(), [](int) { return kModelGroups; }, {"age", "width", "mx"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const auto sex = static_cast<Sex>(sexes[i]);
    write_groups(model_groups(sex), rows);
    return log_quadratic_rates(sex, {cell(e0, i), cell(q5, i), cell(q15_45, i)}, rows.column(2));
  });
}
