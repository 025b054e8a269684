#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "core/forecast/population_sum.h"
#include "core/numeric/quantiles.h"
#include "forecast_draws.h"
#include "projection_outputs.h"

using namespace fertilis;

namespace {

// The tables of src/projection_outputs.h, with a place for the life expectancy of each step.
struct ForecastByAge : PopulationOutput {
  void record_e0(const ResultRows&, int, int, double) const {}
};

struct ForecastSummary : SummaryOutput {
  std::vector<std::string> names() const {
    std::vector<std::string> all = SummaryOutput::names();
    all.insert(all.end(), {"e0_female", "e0_male"});
    return all;
  }
  void record_e0(const ResultRows& rows, int step, int sex, double e0) const {
    rows.column(first_e0 + sex)[step] = e0;
  }
  int first_e0 = static_cast<int>(SummaryOutput::names().size());
};

// Writes one draw of the sum of some projections, numbered from 1, that have the same grid.
template <typename Table>
Status tabulate_draw(const PopulationDraws& futures, const Table& table, Span<const int> members,
                     int draw, const ResultRows& rows) {
  const LexisGrid grid = futures.projections().grid(members[0] - 1);
  const int sexes = futures.projections().sexes();
  if (members.size() == 1) {
    const auto record = [&](int done, const Population& now, const VitalRates* next) {
      table.record(rows, grid, done, now);
      for (int sex = 0; sex < sexes && next != nullptr; ++sex) {
        table.record_e0(rows, done, sex, sum(next->person_years[sex]));
      }
    };
    return futures.project(members[0] - 1, draw, record);
  }
  std::vector<PopulationSum> sums(grid.steps + 1, PopulationSum(sexes, grid.groups, grid.step));
  const auto add = [&](int done, const Population& now, const VitalRates* next) {
    sums[done].add_people(now);
    if (next != nullptr) sums[done + 1].add_rates(now, *next);
  };
  Status status = Status::ok;
  for (const int member : members) status = worse(status, futures.project(member - 1, draw, add));
  for (int done = 0; done <= grid.steps && !failed(status); ++done) {
    table.record(rows, grid, done, sums[done].population());
    for (int sex = 0; sex < sexes && done > 0; ++sex) {
      table.record_e0(rows, done - 1, sex, sums[done].life_expectancy(sex));
    }
  }
  return status;
}

// Every draw of one population's table. Its labels are not kept.
class DrawnTables {
 public:
  DrawnTables(int labels, int columns, int rows, int draws)
      : rows_(rows),
        draws_(draws),
        cells_(static_cast<std::size_t>(rows) * draws * (columns - labels), NA_REAL),
        unread_labels_(new double[static_cast<std::size_t>(rows) * draws]),
        columns_(labels, unread_labels_.get()) {
    for (int j = 0; j < columns - labels; ++j) {
      columns_.push_back(&cells_[static_cast<std::size_t>(rows) * draws * j]);
    }
  }

  ResultRows operator[](int draw) const { return {columns_.data(), draw * rows_, rows_}; }

  // NA if any draw is.
  std::vector<double> quantiles(int column, int row, Values probs) const {
    std::vector<double> sample(draws_);
    for (int draw = 0; draw < draws_; ++draw) sample[draw] = (*this)[draw].column(column)[row];
    std::vector<double> found(probs.size(), NA_REAL);
    if (!has_missing(sample)) sample_quantiles(sample, probs, found);
    return found;
  }

 private:
  int rows_;
  int draws_;
  std::vector<double> cells_;
  std::unique_ptr<double[]> unread_labels_;  // Not a vector, which would touch all its memory.
  std::vector<double*> columns_;
};

// The result has a block for each sum of projections and each draw, or each of the rising `probs`.
// Only one sum's draws are held at a time.
template <typename Table>
Rcpp::List tabulate(const Rcpp::List& inputs, const Table& table, int draws, Values probs,
                    int threads) {
  const PopulationDraws futures(inputs, threads);
  const Projections& all = futures.projections();
  const Span<const int> offsets = integers_in(list_in(inputs, "sums"), "offsets");
  const Span<const int> members = integers_in(list_in(inputs, "sums"), "members");
  const int sums = offsets.size() - 1;
  const int each = probs.empty() ? draws : probs.size();
  const int columns = static_cast<int>(table.names().size());
  const auto grid_of = [&](int block) { return all.grid(members[offsets[block / each]] - 1); };
  const auto rows_of = [&](int block) { return table.rows(grid_of(block), all.sexes()); };
  BlockResult result(sums * each, rows_of, table.names(), Table::labels);

  parallel_for(sums, 1, [&](int i) {
    const Span<const int> own = members.slice(offsets[i], offsets[i + 1] - offsets[i]);
    const int first = i * each;
    const int rows = result.rows(first).size();
    const DrawnTables drawn(Table::labels, columns, rows, probs.empty() ? 1 : draws);
    for (int block = first; block < first + each; ++block) {
      result.rows(block).set_missing_from(Table::labels, columns);
      table.label(result.rows(block), grid_of(block), all.sexes());
    }
    std::vector<Status> statuses(draws);
    parallel_for(draws, threads, [&](int draw) {
      const ResultRows place = probs.empty() ? result.rows(first + draw) : drawn[draw];
      statuses[draw] = tabulate_draw(futures, table, own, draw, place);
    });
    parallel_for(probs.empty() ? 0 : rows, threads, [&](int row) {
      for (int j = Table::labels; j < columns; ++j) {
        const std::vector<double> found = drawn.quantiles(j, row, probs);
        for (int k = 0; k < each; ++k) result.rows(first + k).column(j)[row] = found[k];
      }
    });
    Status status = Status::ok;
    for (const Status of_draw : statuses) status = worse(status, of_draw);
    for (int block = first; block < first + each; ++block) result.finish(block, status);
  });
  return result.as_list();
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_forecast_population(const Rcpp::List& inputs, bool by_age, int draws,
                                   const std::vector<double>& probs, int threads) {
  return by_age ? tabulate(inputs, ForecastByAge(), draws, probs, threads)
                : tabulate(inputs, ForecastSummary(), draws, probs, threads);
}
