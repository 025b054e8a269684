#include "run_inputs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>

#include "core/projection/age_grid.h"

namespace fertilis {
namespace {

Rcpp::List part_of(const Rcpp::List& list, const char* name) { return list[name]; }

Status add_counts(const Schedule& counts, int step, Output cells) {
  return counts_on_grid(counts.age, counts.width, counts.rate, step, cells);
}

InputPaths fertility_paths(const Rcpp::List& input, const Runs& runs, int threads) {
  const Schedules schedules(part_of(input, "blocks"));
  const Graduation method = graduation_named(Rcpp::as<std::string>(input["graduation"]));
  const auto build = [=](const Series& series, const Grid& grid, RatePath& path) {
    int end_age = 0;
    for (const int entry : series.entries) end_age = std::max(end_age, schedules[entry].end_age());
    const int size = std::min(grid.groups, (end_age + grid.step - 1) / grid.step);
    path.build(series, grid, size, [&](int entry, Output rates) {
      return fertility_on_grid(schedules[entry], method, grid.step, rates);
    });
  };
  return {Timeline(input, "female"), runs, build, threads};
}

// A path's values are the survival ratios, then the person-years.
InputPaths mortality_paths(const Rcpp::List& input, const char* sex, const Runs& runs,
                           int threads) {
  const MortalityBlocks tables(part_of(input, "blocks"));
  const auto build = [=](const Series& series, const Grid& grid, RatePath& path) {
    path.build(series, grid, 2 * grid.groups, [&](int entry, Output values) {
      const Output person_years = values.slice(grid.groups, grid.groups);
      const Status status = person_years_on_grid(tables[entry], grid.step, person_years);
      survival_ratios(person_years, grid.step, values.slice(0, grid.groups));
      return status;
    });
  };
  return {Timeline(input, sex), runs, build, threads};
}

}  // namespace

Runs::Runs(const Rcpp::List& runs)
    : from_(doubles_in(runs, "from")),
      step_(integers_in(runs, "step")),
      groups_(integers_in(runs, "groups")),
      steps_(integers_in(runs, "steps")),
      grid_number_(integers_in(runs, "grid")),
      sexes_(runs["sexes"]),
      frozen_(runs["frozen"]) {}

Timeline::Timeline(const Rcpp::List& input, const char* sex)
    : offsets_(integers_in(input, "offsets")),
      entries_(integers_in(input, "entries")),
      years_(doubles_in(input, "years")),
      chosen_(integers_in(input, sex)) {}

Series Timeline::series(int run) const {
  const int first = offsets_[series_number(run)];
  const int count = offsets_[series_number(run) + 1] - first;
  return {years_.slice(first, count), entries_.slice(first, count)};
}

InputPaths::InputPaths(const Timeline& timeline, const Runs& runs, Build build, int threads)
    : timeline_(timeline), runs_(runs), build_(std::move(build)) {
  if (empty()) return;
  kept_at_.assign(runs.size(), -1);
  std::vector<int> followers(timeline.series_count(), 0);
  for (int run = 0; run < runs.size(); ++run) ++followers[timeline.series_number(run)];
  std::unordered_map<std::int64_t, int> first_run;
  std::vector<int> builders;
  for (int run = 0; run < runs.size(); ++run) {
    if (followers[timeline.series_number(run)] == 1) continue;
    const std::int64_t key =
        std::int64_t{timeline.series_number(run)} << 32 | runs.grid_number(run);
    const int first = first_run.try_emplace(key, run).first->second;
    if (first == run) continue;
    if (kept_at_[first] < 0) {
      kept_at_[first] = static_cast<int>(builders.size());
      builders.push_back(first);
    }
    kept_at_[run] = kept_at_[first];
  }
  kept_.resize(builders.size());
  parallel_for(static_cast<int>(builders.size()), threads, [&](int i) {
    build_(timeline_.series(builders[i]), runs_.grid(builders[i]), kept_[i]);
  });
}

const RatePath& InputPaths::path(int run, RatePath& scratch) const {
  if (kept_at_[run] >= 0) return kept_[kept_at_[run]];
  build_(timeline_.series(run), runs_.grid(run), scratch);
  return scratch;
}

InputPaths number_paths(const Rcpp::List& input, const char* sex, const Runs& runs, int threads) {
  const Values values = doubles_in(input, "values");
  const auto build = [=](const Series& series, const Grid& grid, RatePath& path) {
    path.build(series, grid, 1, [&](int entry, Output value) {
      value[0] = values[entry];
      return std::isnan(value[0]) ? Status::missing : Status::ok;
    });
  };
  return {Timeline(input, sex), runs, build, threads};
}

InputPaths count_paths(const Rcpp::List& input, const char* sex, const char* name, const Runs& runs,
                       int threads) {
  const Schedules counts(part_of(input, "blocks"), name);
  const auto build = [=](const Series& series, const Grid& grid, RatePath& path) {
    path.build(series, grid, grid.groups, [&](int entry, Output cells) {
      return add_counts(counts[entry], grid.step, cells);
    });
  };
  return {Timeline(input, sex), runs, build, threads};
}

RateInputs::RateInputs(const Rcpp::List& inputs, int threads)
    : runs_(part_of(inputs, "runs")),
      fertility_(fertility_paths(part_of(inputs, "fertility"), runs_, threads)),
      mortality_{mortality_paths(part_of(inputs, "mortality"), "female", runs_, threads),
                 mortality_paths(part_of(inputs, "mortality"), "male", runs_, threads)},
      srb_(number_paths(part_of(inputs, "srb"), "female", runs_, threads)) {}

RunRates::RunRates(const RateInputs& inputs, int run)
    : grid_(inputs.runs_.grid(run)),
      fertility_(&inputs.fertility_.path(run, scratch_[2])),
      srb_(&inputs.srb_.path(run, scratch_[3])),
      status_(worse(fertility_->status(), srb_->status())) {
  for (int sex = 0; sex < inputs.runs_.sexes(); ++sex) {
    mortality_[sex] = &inputs.mortality_[sex].path(run, scratch_[sex]);
    status_ = worse(status_, mortality_[sex]->status());
  }
}

VitalRates RunRates::at(int step) const {
  VitalRates rates;
  rates.step = grid_.step;
  rates.fertility = (*fertility_)[step];
  rates.srb = (*srb_)[step][0];
  for (int sex = 0; sex < 2 && mortality_[sex] != nullptr; ++sex) {
    const Values values = (*mortality_[sex])[step];
    rates.survival[sex] = values.slice(0, grid_.groups);
    rates.person_years[sex] = values.slice(grid_.groups, grid_.groups);
  }
  return rates;
}

StartingPeople::StartingPeople(const Rcpp::List& input)
    : counts_(part_of(input, "blocks"), "population"),
      block_{integers_in(input, "female"), integers_in(input, "male")} {}

Status StartingPeople::on_grid(int run, const Grid& grid,
                               std::array<std::vector<double>, 2>& people) const {
  Status status = Status::ok;
  for (int sex = 0; sex < 2 && !block_[sex].empty(); ++sex) {
    people[sex].assign(grid.groups, 0.0);
    status = worse(status, add_counts(counts_[block_[sex][run] - 1], grid.step, people[sex]));
  }
  return status;
}

void label_groups(const ResultRows& rows, int first, const Grid& grid, int sexes) {
  for (int start = 0; start < rows.size(); start += grid.groups) {
    const int sex = start / grid.groups % sexes + 1;
    for (int i = 0; i < grid.groups; ++i) {
      rows.column(first)[start + i] = sex;
      rows.column(first + 1)[start + i] = i * grid.step;
      rows.column(first + 2)[start + i] = i + 1 < grid.groups ? grid.step : HUGE_VAL;
    }
  }
}

}  // namespace fertilis

// For each run, the least of `values`, which has one for each entry, among the entries in force.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_least_in_force(const Rcpp::List& input, const std::string& sex,
                                       const Rcpp::NumericVector& values,
                                       const Rcpp::NumericVector& from,
                                       const Rcpp::NumericVector& to) {
  const fertilis::Timeline timeline(input, sex.c_str());
  Rcpp::NumericVector least(from.size(), R_PosInf);
  for (int run = 0; run < from.size(); ++run) {
    const fertilis::Series series = timeline.series(run);
    const auto [first, end] = series.in_force(from[run], to[run]);
    for (int at = first; at < end; ++at)
      least[run] = std::min(least[run], values[series.entries[at]]);
  }
  return least;
}

// The runs, numbered from 1, in which the series of some sex starts after `from`, and that year.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_late_starts(const Rcpp::List& input, const std::vector<std::string>& sexes,
                           const Rcpp::NumericVector& from) {
  std::vector<fertilis::Timeline> timelines;
  timelines.reserve(sexes.size());
  for (const std::string& sex : sexes) timelines.emplace_back(input, sex.c_str());
  std::vector<int> runs;
  std::vector<double> firsts;
  for (int run = 0, count = static_cast<int>(from.size()); run < count; ++run) {
    double first = from[run];
    for (const fertilis::Timeline& timeline : timelines) {
      const fertilis::Values years = timeline.series(run).years;
      if (years.size() > 1) first = std::max(first, years[0]);
    }
    if (first > from[run]) {
      runs.push_back(run + 1);
      firsts.push_back(first);
    }
  }
  return Rcpp::List::create(Rcpp::Named("runs") = runs, Rcpp::Named("first") = firsts);
}
