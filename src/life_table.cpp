#include "core/mortality/life_table.h"

#include "mortality_blocks.h"

using namespace fertilis;

// With `keep_radix`, a table given as lx or Lx stays in its own unit.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_life_table(const Rcpp::List& blocks, double radix, bool keep_radix, int threads) {
  const MortalityBlocks mortality(blocks);
  const auto groups = [&](int i) { return mortality.groups(i); };
  BlockResult result(mortality.size(), groups, {"mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Mortality given = mortality[i];
    const double own = keep_radix ? given_radix(given) : kUndefined;
    return fill_life_table(given, own > 0.0 ? own : radix,
                           {rows.column(0), rows.column(1), rows.column(2), rows.column(3),
                            rows.column(4), rows.column(5), rows.column(6), rows.column(7)});
  });
}
