#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

#include "core/projection/age_grid.h"
#include "core/projection/cohort_change.h"
#include "mortality_blocks.h"
#include "table_blocks.h"

using namespace fertilis;

namespace {

// What R/cohort-change.R prepares. A whole is the populations that are pooled and controlled
// together. Block numbers start at 1, and are in the order whole, population or step, sex.
struct Wholes {
  explicit Wholes(const Rcpp::List& input)
      : age(input["blocks"], "age"),
        width(input["blocks"], "width"),
        people(input["blocks"], "population"),
        offsets(integers_in(input, "offsets")),
        earlier(integers_in(input, "earlier")),
        later(integers_in(input, "later")),
        groups(integers_in(input, "groups")),
        widths(integers_in(input, "width")),
        intervals(integers_in(input, "interval")),
        steps(integers_in(input, "steps")),
        sexes(input["sexes"]) {}

  int size() const { return groups.size(); }
  int parts(int whole) const { return offsets[whole + 1] - offsets[whole]; }
  CountShape shape(int whole) const {
    return {sexes, groups[whole], widths[whole], intervals[whole] / widths[whole]};
  }

  // Undefined throughout if any value is missing.
  Count count(Span<const int> blocks, int whole, int part) const {
    const CountShape grid = shape(whole);
    Count cells(grid.cells());
    for (int sex = 0; sex < sexes; ++sex) {
      const int block = blocks[(offsets[whole] + part) * sexes + sex] - 1;
      const Output own = Output(cells).slice(sex * grid.groups, grid.groups);
      if (failed(counts_on_grid(age[block], width[block], people[block], grid.width, own))) {
        return Count(cells.size(), kUndefined);
      }
    }
    return cells;
  }

  BlockColumn age, width, people;
  Span<const int> offsets, earlier, later, groups, widths, intervals, steps;
  int sexes;
};

struct Controls {
  explicit Controls(const Rcpp::List& control)
      : age(control["blocks"], "age"),
        people(control["blocks"], "population"),
        offsets(integers_in(control, "offsets")),
        blocks(integers_in(control, "numbers")),
        sexes(control["sexes"]) {}

  // Returns whether the parts had to change by more than a quarter.
  bool apply(int whole, int step, const CountShape& shape, std::vector<Count>& parts) const {
    double before = 0.0;
    double after = 0.0;
    for (int sex = 0; sex < sexes; ++sex) {
      const int block = blocks[(offsets[whole] + step) * sexes + sex] - 1;
      const int end_sex = sexes == 1 ? shape.sexes : sex + 1;
      before += scale_counts(shape, parts, sex, end_sex, age[block], people[block]);
      after = std::accumulate(people[block].begin(), people[block].end(), after);
    }
    return std::abs(after - before) > 0.25 * before;
  }

  BlockColumn age, people;
  Span<const int> offsets, blocks;
  int sexes;
};

// Fills the latest count and the ratios of each part. Returns whether any ratio was borrowed.
bool learn_ratios(const Wholes& wholes, int whole, double damping, std::vector<Count>& now,
                  std::vector<Count>& ratios) {
  const CountShape shape = wholes.shape(whole);
  Count pool_before(shape.cells());
  Count pool_now(shape.cells());
  const auto add = [](Count& sum, const Count& more) {
    std::transform(sum.begin(), sum.end(), more.begin(), sum.begin(), std::plus<>());
  };
  for (int part = 0; part < wholes.parts(whole); ++part) {
    const Count before = wholes.count(wholes.earlier, whole, part);
    now.push_back(wholes.count(wholes.later, whole, part));
    ratios.push_back(change_ratios(shape, before, now.back()));
    if (std::isnan(before[0] + now.back()[0])) {
      now.back().assign(shape.cells(), kUndefined);
      ratios.back().assign(shape.cells(), 1.0);
      continue;
    }
    add(pool_before, before);
    add(pool_now, now.back());
  }
  const Count pooled = change_ratios(shape, pool_before, pool_now);
  bool borrowed = false;
  for (Count& own : ratios) borrowed = damp_ratios(own, pooled, damping) || borrowed;
  return borrowed;
}

void record(const ResultRows& rows, int first_row, double year, const CountShape& shape,
            const Count& people) {
  for (int cell = 0; cell < shape.cells(); ++cell) {
    const int sex = cell / shape.groups;
    const int group = cell % shape.groups;
    const double width = group + 1 < shape.groups ? shape.width : R_PosInf;
    rows.set(first_row + cell, {year, sex + 1.0, 1.0 * group * shape.width, width, people[cell]});
  }
}

}  // namespace

// A whole's status is `on_bound` if it was far from its control, else `adjusted` if it borrowed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_project_cohort_change(const Rcpp::List& input, double damping, int threads) {
  const Wholes wholes(input);
  const Rcpp::NumericVector from = input["from"];
  const double* const start = from.begin();
  std::optional<Controls> controls;
  if (input.containsElementNamed("control")) controls.emplace(Rcpp::List(input["control"]));
  const auto part_rows = [&](int i) { return (wholes.steps[i] + 1) * wholes.shape(i).cells(); };
  const auto whole_rows = [&](int i) { return 1.0 * wholes.parts(i) * part_rows(i); };
  BlockResult result(wholes.size(), whole_rows, {"year", "sex", "age", "width", "population"}, 4);
  return result.compute(threads, [&](int whole, const ResultRows& rows) {
    const CountShape shape = wholes.shape(whole);
    std::vector<Count> now;
    std::vector<Count> ratios;
    Status status =
        learn_ratios(wholes, whole, damping, now, ratios) ? Status::adjusted : Status::ok;
    for (int step = 0;; ++step) {
      const double year = start[whole] + step * wholes.intervals[whole];
      for (int part = 0; part < wholes.parts(whole); ++part) {
        record(rows, part * part_rows(whole) + step * shape.cells(), year, shape, now[part]);
        now[part] = after_one_step(shape, now[part], ratios[part]);
      }
      if (step == wholes.steps[whole]) return status;
      if (controls && controls->apply(whole, step, shape, now)) status = Status::on_bound;
    }
  });
}
