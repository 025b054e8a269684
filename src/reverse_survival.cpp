#include "core/estimation/reverse_survival.h"

#include <algorithm>
#include <vector>

#include "core/projection/age_grid.h"
#include "mortality_blocks.h"

using namespace fertilis;

namespace {

// One of the inputs of R/projection-inputs.R, by single age. An empty list stands for none.
class DatedInput {
 public:
  template <typename Convert>
  DatedInput(const Rcpp::List& input, int threads, const Convert& convert)
      : offsets_(integers_in(input, "offsets")),
        entries_(integers_in(input, "block_numbers")),
        years_(doubles_in(input, "years")),
        table_(entries_.size()) {
    if (entries_.empty()) return;
    const auto by_age = convert(Rcpp::List(input["blocks"]));
    parallel_for(entries_.size(), threads, [&](int i) { table_[i] = by_age(i); });
  }

  // Series are numbered from 1.
  DatedValues series(int number) const {
    if (entries_.empty()) return {};
    const int first = offsets_[number - 1];
    const int size = offsets_[number] - first;
    return {years_.slice(first, size), entries_.slice(first, size), table_};
  }

 private:
  Span<const int> offsets_;
  Span<const int> entries_;
  Values years_;
  std::vector<ByAge> table_;
};

ByAge survival_of(const Mortality& mortality) {
  const int closed = std::min(static_cast<int>(mortality.age.back()), kReverseAges);
  std::vector<double> person_years(closed + 1, 0.0);
  const bool known = !failed(person_years_on_grid(mortality, 1, person_years));
  return yearly_survival(Values(person_years).slice(0, known ? closed : 0));
}

}  // namespace

// `censuses` says, for each, which blocks of `population` and which series it uses.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_reverse_survival(const Rcpp::List& censuses, const Rcpp::List& population,
                                const Rcpp::List& mortality, const Rcpp::List& pattern,
                                int threads) {
  const Schedules counts(population, "population");
  const DatedInput survival(mortality, threads, [](const Rcpp::List& blocks) {
    return [tables = MortalityBlocks(blocks)](int i) { return survival_of(tables[i]); };
  });
  const DatedInput patterns(pattern, threads, [](const Rcpp::List& blocks) {
    return [rates = Schedules(blocks)](int i) { return fertility_pattern(rates[i]); };
  });
  const auto integers = [&](const char* name) { return integers_in(censuses, name); };
  const Values year = doubles_in(censuses, "year");
  const Values girl_factor = doubles_in(censuses, "girl_factor");
  const Values boy_factor = doubles_in(censuses, "boy_factor");
  const Span<const int> step = integers("step"), steps = integers("steps");
  const Span<const int> girls = integers("girls"), girl_series = integers("girl_series");
  const Span<const int> boys = integers("boys"), boy_series = integers("boy_series");
  const Span<const int> women = integers("women"), women_series = integers("women_series");
  const Span<const int> known_to = integers("known_to"), pattern_series = integers("pattern");

  BlockResult result(
      year.size(), [&](int i) { return steps[i]; }, {"year", "tfr"}, 1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Census census{
        year[i],
        step[i],
        {Children{counts[girls[i] - 1], girl_factor[i], survival.series(girl_series[i])},
         Children{counts[boys[i] - 1], boy_factor[i], survival.series(boy_series[i])}},
        counts[women[i] - 1],
        known_to[i],
        survival.series(women_series[i]),
        patterns.series(pattern_series[i])};
    std::vector<double> tfr(steps[i]);
    const Status status = reverse_survive(census, tfr);
    for (int row = 0; row < steps[i]; ++row) {
      rows.set(row, {year[i] - (steps[i] - row) * step[i], tfr[row]});
    }
    return status;
  });
}
