#include "projection_inputs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>

#include "core/projection/age_grid.h"
#include "core/projection/open_group.h"

namespace fertilis {
namespace {

bool by_age_reached(const Rcpp::List& input) {
  const Rcpp::List blocks = list_in(input, "blocks");
  return blocks.containsElementNamed("age_reached") && Rcpp::as<bool>(blocks["age_reached"]);
}

InputPaths fertility_paths(const Rcpp::List& input, const Projections& projections, int threads) {
  const Schedules schedules(list_in(input, "blocks"));
  const Graduation method = graduation_named(Rcpp::as<std::string>(input["graduation"]));
  const auto build = [=](const Series& series, const LexisGrid& grid, RatePath& path) {
    int end_age = 0;
    for (const int block : series.blocks) end_age = std::max(end_age, schedules[block].end_age());
    const int size = std::min(grid.groups, (end_age + grid.step - 1) / grid.step);
    path.build(series, grid, size, [&](int block, Output rates) {
      return fertility_on_grid(schedules[block], method, grid.step, rates);
    });
  };
  return {InputSeries(input, "female"), projections, build, threads};
}

// A path's values are the survival ratios, then the person-years.
InputPaths mortality_paths(const Rcpp::List& input, const char* sex, const Projections& projections,
                           int threads) {
  const MortalityBlocks tables(list_in(input, "blocks"));
  const bool of_cohorts = by_age_reached(input);
  const auto build = [=](const Series& series, const LexisGrid& grid, RatePath& path) {
    path.build(series, grid, 2 * grid.groups, [&](int block, Output values) {
      const Output ratios = values.slice(0, grid.groups);
      const Output person_years = values.slice(grid.groups, grid.groups);
      if (of_cohorts) return cohort_survival_on_grid(tables[block].qx, ratios, person_years);
      const Status status = person_years_on_grid(tables[block], grid.step, person_years);
      survival_ratios(person_years, grid.step, ratios);
      return status;
    });
  };
  return {InputSeries(input, sex), projections, build, threads};
}

}  // namespace

Rcpp::List list_in(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) ? Rcpp::as<Rcpp::List>(list[name]) : Rcpp::List();
}

Projections::Projections(const Rcpp::List& projections)
    : from_(doubles_in(projections, "from")),
      step_(integers_in(projections, "step")),
      groups_(integers_in(projections, "groups")),
      shown_groups_(integers_in(projections, "shown_groups")),
      steps_(integers_in(projections, "steps")),
      grid_number_(integers_in(projections, "grid_number")),
      sexes_(projections["sexes"]),
      frozen_(projections["frozen"]) {}

InputSeries::InputSeries(const Rcpp::List& input, const char* sex)
    : offsets_(integers_in(input, "offsets")),
      blocks_(integers_in(input, "block_numbers")),
      years_(doubles_in(input, "years")),
      followed_(integers_in(input, sex)) {}

Series InputSeries::operator[](int projection) const {
  const int first = offsets_[number(projection)];
  const int size = offsets_[number(projection) + 1] - first;
  return {years_.slice(first, size), blocks_.slice(first, size)};
}

InputPaths::InputPaths(const InputSeries& series, const Projections& projections, Build build,
                       int threads)
    : series_(series), projections_(projections), build_(std::move(build)) {
  if (empty()) return;
  kept_at_.assign(projections.size(), -1);
  std::vector<int> followers(series.count(), 0);
  for (int i = 0; i < projections.size(); ++i) ++followers[series.number(i)];
  std::unordered_map<std::int64_t, int> first_follower;
  std::vector<int> builders;
  for (int i = 0; i < projections.size(); ++i) {
    if (followers[series.number(i)] == 1) continue;
    const std::int64_t key = std::int64_t{series.number(i)} << 32 | projections.grid_number(i);
    const int first = first_follower.try_emplace(key, i).first->second;
    if (first == i) continue;
    if (kept_at_[first] < 0) {
      kept_at_[first] = static_cast<int>(builders.size());
      builders.push_back(first);
    }
    kept_at_[i] = kept_at_[first];
  }
  kept_.resize(builders.size());
  parallel_for(static_cast<int>(builders.size()), threads, [&](int i) {
    build_(series_[builders[i]], projections_.grid(builders[i]), kept_[i]);
  });
}

const RatePath& InputPaths::path(int projection, RatePath& scratch) const {
  if (kept_at_[projection] >= 0) return kept_[kept_at_[projection]];
  build_(series_[projection], projections_.grid(projection), scratch);
  return scratch;
}

InputPaths number_paths(const Rcpp::List& input, const char* sex, const Projections& projections,
                        int threads) {
  const Values values = doubles_in(input, "values");
  const auto build = [=](const Series& series, const LexisGrid& grid, RatePath& path) {
    path.build(series, grid, 1, [&](int block, Output value) {
      value[0] = values[block];
      return std::isnan(value[0]) ? Status::missing : Status::ok;
    });
  };
  return {InputSeries(input, sex), projections, build, threads};
}

RateInputs::RateInputs(const Rcpp::List& inputs, int threads)
    : projections_(list_in(inputs, "projections")),
      fertility_(fertility_paths(list_in(inputs, "fertility"), projections_, threads)),
      mortality_{mortality_paths(list_in(inputs, "mortality"), "female", projections_, threads),
                 mortality_paths(list_in(inputs, "mortality"), "male", projections_, threads)},
      srb_(number_paths(list_in(inputs, "srb"), "female", projections_, threads)),
      fertility_by_age_reached_(by_age_reached(list_in(inputs, "fertility"))) {}

ProjectionRates::ProjectionRates(const RateInputs& inputs, int projection)
    : grid_(inputs.projections_.grid(projection)),
      fertility_(inputs.fertility_, projection),
      mortality_{{{inputs.mortality_[0], projection}, {inputs.mortality_[1], projection}}},
      srb_(inputs.srb_, projection),
      fertility_by_age_reached_(inputs.fertility_by_age_reached_) {}

Status ProjectionRates::status() const {
  const Status births = worse(fertility_.status(), srb_.status());
  return worse(worse(births, mortality_[0].status()), mortality_[1].status());
}

VitalRates ProjectionRates::at(int step) const {
  VitalRates rates;
  rates.step = grid_.step;
  rates.fertility = fertility_[step];
  rates.fertility_by_age_reached = fertility_by_age_reached_;
  rates.srb = srb_[step][0];
  for (int sex = 0; sex < 2; ++sex) {
    const Values values = mortality_[sex][step];
    if (values.empty()) break;
    rates.survival[sex] = values.slice(0, grid_.groups);
    rates.person_years[sex] = values.slice(grid_.groups, grid_.groups);
  }
  return rates;
}

bool ProjectionRates::same_as_before(int step) const {
  return fertility_.same_as_before(step) && mortality_[0].same_as_before(step) &&
         mortality_[1].same_as_before(step) && srb_.same_as_before(step);
}

BasePopulations::BasePopulations(const Rcpp::List& input)
    : counts_(list_in(input, "blocks"), "population"),
      block_{integers_in(input, "female"), integers_in(input, "male")} {}

Status BasePopulations::on_grid(int projection, const LexisGrid& grid, const VitalRates& rates,
                                std::array<std::vector<double>, 2>& people) const {
  for (int sex = 0; sex < 2 && !block_[sex].empty(); ++sex) {
    const Schedule counts = counts_[block_[sex][projection] - 1];
    people[sex].assign(grid.groups, 0.0);
    const Status status =
        counts_on_grid(counts.age, counts.width, counts.rate, grid.step, people[sex]);
    if (failed(status)) return status;
    const int open = static_cast<int>(counts.age.back()) / grid.step;
    if (open + 1 >= grid.shown_groups) {
      split_oldest_people(people[sex], open, rates.person_years[sex], grid.step);
    }
  }
  return Status::ok;
}

void label_groups(const ResultRows& rows, int first, const LexisGrid& grid, int sexes) {
  const int groups = grid.shown_groups;
  for (int start = 0; start < rows.size(); start += groups) {
    const int sex = start / groups % sexes + 1;
    for (int i = 0; i < groups; ++i) {
      rows.column(first)[start + i] = sex;
      rows.column(first + 1)[start + i] = i * grid.step;
      rows.column(first + 2)[start + i] = i + 1 < groups ? grid.step : HUGE_VAL;
    }
  }
}

}  // namespace fertilis

// For each projection, the least of `values`, which has one for each block, among those in force.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_least_in_force(const Rcpp::List& input, const std::string& sex,
                                       const Rcpp::NumericVector& values,
                                       const Rcpp::NumericVector& from,
                                       const Rcpp::NumericVector& to) {
  const fertilis::InputSeries all(input, sex.c_str());
  Rcpp::NumericVector least(from.size(), R_PosInf);
  for (int i = 0; i < from.size(); ++i) {
    const fertilis::Series series = all[i];
    const auto [first, end] = series.in_force(from[i], to[i]);
    for (int at = first; at < end; ++at) least[i] = std::min(least[i], values[series.blocks[at]]);
  }
  return least;
}

// The projections, numbered from 1, in which the series of some sex starts after `from`, and that
// year.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_late_starts(const Rcpp::List& input, const std::vector<std::string>& sexes,
                           const Rcpp::NumericVector& from) {
  std::vector<fertilis::InputSeries> by_sex;
  by_sex.reserve(sexes.size());
  for (const std::string& sex : sexes) by_sex.emplace_back(input, sex.c_str());
  std::vector<int> late;
  std::vector<double> firsts;
  for (int i = 0, count = static_cast<int>(from.size()); i < count; ++i) {
    double first = from[i];
    for (const fertilis::InputSeries& series : by_sex) {
      const fertilis::Values years = series[i].years;
      if (years.size() > 1) first = std::max(first, years[0]);
    }
    if (first > from[i]) {
      late.push_back(i + 1);
      firsts.push_back(first);
    }
  }
  return Rcpp::List::create(Rcpp::Named("projections") = late, Rcpp::Named("first") = firsts);
}

// The first two years of a series that some projection follows, if they are more than `most` years
// apart and its steps fall between them.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_distant_years(const Rcpp::List& input, const Rcpp::NumericVector& from,
                                      double to, double most) {
  const fertilis::InputSeries series(input, "female");
  std::vector<double> seen_from(series.count(), HUGE_VAL);
  for (int i = 0, count = static_cast<int>(from.size()); i < count; ++i) {
    if (seen_from[series.number(i)] <= from[i]) continue;
    seen_from[series.number(i)] = from[i];
    const fertilis::Values years = series[i].years;
    for (int at = 1; at < years.size(); ++at) {
      if (years[at] - years[at - 1] > most && years[at] > from[i] && years[at - 1] < to) {
        return {years[at - 1], years[at]};
      }
    }
  }
  return {};
}
