#include "core/mortality/old_ages.h"

#include "core/mortality/plausible.h"
#include "mortality_blocks.h"

using namespace fertilis;

namespace {

// The columns of cpp_examine_last_ages(), which R may have changed.
class ExaminedTables {
 public:
  explicit ExaminedTables(const Rcpp::List& columns)
      : own_(doubles_in(columns, "own_groups")),
        stated_(doubles_in(columns, "stated")),
        age_(doubles_in(columns, "age")),
        logit_(doubles_in(columns, "logit")),
        slope_(doubles_in(columns, "slope")) {}

  LastAges operator[](int i) const {
    return {static_cast<int>(own_[i]), stated_[i] > 0.0, {age_[i], logit_[i], slope_[i]}};
  }

 private:
  Values own_;
  Values stated_;
  Values age_;
  Values logit_;
  Values slope_;
};

Output writable_column(const Rcpp::List& columns, const char* name) {
  if (!columns.containsElementNamed(name)) return {};
  Rcpp::NumericVector column = columns[name];
  return {column.begin(), static_cast<int>(column.size())};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_examine_last_ages(const Rcpp::List& blocks, int threads) {
  const MortalityBlocks mortality(blocks);
  BlockResult result(mortality.size(), {"own_groups", "stated", "age", "logit", "slope"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const LastAges ages = examine_last_ages(mortality[i]);
    rows.set(0, {static_cast<double>(ages.own_groups), static_cast<double>(ages.stated),
                 ages.curve.age, ages.curve.logit, ages.curve.slope});
    return Status::ok;
  });
}

// A copy of the columns of `blocks`, which must have an mx, with the last ages filled in.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fill_last_ages(const Rcpp::List& blocks, const Rcpp::List& examined, int threads) {
  const Rcpp::List copy = Rcpp::clone(blocks);
  const Rcpp::List columns = copy["columns"];
  const MortalityBlocks mortality(copy);
  const ExaminedTables ages(examined);
  const MortalityColumns all{writable_column(columns, "mx"), writable_column(columns, "qx"),
                             writable_column(columns, "ax"), writable_column(columns, "lx"),
                             writable_column(columns, "Lx")};
  parallel_for(mortality.size(), threads, [&](int i) {
    const auto part = [&](Output column) {
      return column.empty() ? column : column.slice(mortality.first_row(i), mortality.groups(i));
    };
    fill_last_ages(mortality[i], ages[i],
                   {part(all.mx), part(all.qx), part(all.ax), part(all.lx), part(all.Lx)});
  });
  return columns;
}

// `groups` has the blocks of the ages to extend to.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_extend_mortality(const Rcpp::List& blocks, const Rcpp::List& examined,
                                const Rcpp::List& groups, int threads) {
  const MortalityBlocks mortality(blocks);
  const ExaminedTables ages(examined);
  const BlockColumn age(groups, "age");
  const BlockColumn width(groups, "width");
  BlockResult result(mortality.size(), [&](int i) { return age[i].size(); }, {"mx"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    return extend_rates(mortality[i], ages[i].curve, age[i], width[i], rows.column(0));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_judge_life_expectancy(const Rcpp::List& blocks, int threads) {
  const MortalityBlocks mortality(blocks);
  BlockResult result(mortality.size(), {"doubt", "age", "expectancy", "expected"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Verdict verdict = judge_life_expectancy(mortality[i]);
    rows.set(
        0, {static_cast<double>(verdict.doubt), verdict.age, verdict.expectancy, verdict.expected});
    return Status::ok;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_years_gained_by_opening(const Rcpp::List& blocks, int threads) {
  const MortalityBlocks mortality(blocks);
  BlockResult result(mortality.size(), {"years"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.set(0, {years_gained_by_opening(mortality[i])});
    return Status::ok;
  });
}
