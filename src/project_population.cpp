#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/projection/age_grid.h"
#include "core/projection/projection.h"
#include "run_inputs.h"

using namespace fertilis;

namespace {

// Enough groups for any age that R accepts.
constexpr int kMostGroups = 151;

InputPaths migration_paths(const Rcpp::List& input, const char* sex, const Runs& runs,
                           int threads) {
  return input.containsElementNamed("blocks") ? count_paths(input, sex, "migration", runs, threads)
                                              : number_paths(input, sex, runs, threads);
}

std::vector<double> standard_migration(int step) {
  std::vector<double> rates(kMostGroups, 0.0);
  rogers_castro_rates(step, rates);
  return rates;
}

// Runs the projections that R's project_population() prepares.
class Projector {
 public:
  Projector(const Rcpp::List& inputs, int threads)
      : Projector(inputs, inputs["migration"], inputs["target"], threads) {}

  const Runs& runs() const { return rates_.runs(); }

  // Calls record(steps done, projection, outcome of the last step) at the start and after each
  // step. A population that overflows has the status not_converged.
  template <typename Record>
  Status project(int run, const Record& record) const {
    const Grid grid = runs().grid(run);
    const RunRates rates(rates_, run);
    std::array<std::vector<double>, 2> people;
    Status status = worse(rates.status(), start_.on_grid(run, grid, people));
    std::array<RatePath, 3> scratch;
    const auto follow = [&](const InputPaths& input, RatePath& own) -> const RatePath* {
      if (input.empty()) return nullptr;
      const RatePath& path = input.path(run, own);
      status = worse(status, path.status());
      return &path;
    };
    const std::array migrants{follow(migration_[0], scratch[0]), follow(migration_[1], scratch[1])};
    const RatePath* wanted = follow(target_, scratch[2]);
    if (failed(status)) return status;

    Migration migration{{},
                        migrants[0] != nullptr ? migration_share_[run] : 0.0,
                        even_,
                        grid.step == 1 ? single_year_pattern_ : five_year_pattern_};
    Projection projection(people[0], people[1], grid.step);
    record(0, projection, StepOutcome{});
    for (int step = 0; step < grid.steps; ++step) {
      for (int sex = 0; sex < 2 && migrants[sex] != nullptr; ++sex) {
        migration.migrants[sex] = (*migrants[sex])[step];
      }
      const Target target = wanted != nullptr ? target_at(run, step, *wanted) : Target{};
      const StepOutcome outcome = projection.advance(rates.at(step), migration, target);
      if (outcome.emigration_limited) emigration_limits_.note(run, grid.start_of(step));
      if (outcome.target_missed) target_misses_.note(run, grid.start_of(step));
      record(step + 1, projection, outcome);
    }
    return std::isfinite(projection.headcount().total()) ? status : Status::not_converged;
  }

  // Adds to a result the steps in which something was limited.
  Rcpp::List with_limits(Rcpp::List result) const {
    result.push_back(emigration_limits_.as_list(), "emigration_limits");
    result.push_back(target_misses_.as_list(), "target_misses");
    return result;
  }

 private:
  // For each run, how many steps had some event, and the year of the first.
  class Events {
   public:
    explicit Events(int runs)
        : count_(runs), year_(runs), counts_(count_.begin()), years_(year_.begin()) {}
    void note(int run, double year) const {
      if (counts_[run]++ == 0) years_[run] = year;
    }
    Rcpp::List as_list() const {
      return Rcpp::List::create(Rcpp::Named("count") = count_, Rcpp::Named("year") = year_);
    }

   private:
    Rcpp::IntegerVector count_;
    Rcpp::NumericVector year_;
    int* counts_;
    double* years_;
  };

  Projector(const Rcpp::List& inputs, const Rcpp::List& migration, const Rcpp::List& target,
            int threads)
      : rates_(inputs, threads),
        start_(Rcpp::as<Rcpp::List>(inputs["population"])),
        migration_{migration_paths(migration, "female", runs(), threads),
                   migration_paths(migration, "male", runs(), threads)},
        migration_share_(doubles_in(migration, "share")),
        even_(inputs["even"]),
        target_(number_paths(target, "female", runs(), threads)),
        measure_(static_cast<Measure>(Rcpp::as<int>(target["measure"]))),
        reach_(doubles_in(target, "reach")),
        emigration_limits_(runs().size()),
        target_misses_(runs().size()) {}

  // A path of targets leaves fertility alone until its first year.
  Target target_at(int run, int step, const RatePath& wanted) const {
    const Grid grid = runs().grid(run);
    const Values years = target_.series(run).years;
    const double year = grid.start_of(step);
    const bool arrived = reach_.empty() || year >= reach_[0];
    return {measure_, wanted[step][0], arrived ? 1.0 : (year - grid.from) / (reach_[0] - grid.from),
            years.size() == 1 || year >= years[0]};
  }

  RateInputs rates_;
  StartingPeople start_;
  std::array<InputPaths, 2> migration_;
  Values migration_share_;
  bool even_;
  InputPaths target_;
  Measure measure_;
  Values reach_;
  Events emigration_limits_;
  Events target_misses_;
  std::vector<double> single_year_pattern_ = standard_migration(1);
  std::vector<double> five_year_pattern_ = standard_migration(5);
};

// The first of the summary's columns that describe a step.
constexpr int kFirstFlow = 5;

void record_stock(const ResultRows& rows, int row, const Grid& grid, const Headcount& heads) {
  const int open_age = grid.step * (grid.groups - 1);
  const auto share = [&](double people, int needs_age) {
    return open_age >= needs_age ? ratio(people, heads.total()) : kUndefined;
  };
  rows.set(row, {grid.start_of(row), heads.total(), share(heads.under_15, 15),
                 share(heads.from_15_to_64, 65), share(heads.from_65, 65)});
}

void record_flows(const ResultRows& rows, int row, double years, const StepOutcome& step) {
  const double before = rows.column(1)[row];
  const double after = rows.column(1)[row + 1];
  const double person_years = 0.5 * years * (before + after);
  int column = kFirstFlow;
  for (const double value : {step.births / years, step.deaths / years, step.migration / years,
                             ratio(step.births, person_years), ratio(step.deaths, person_years),
                             std::log(ratio(after, before)) / years, step.tfr, step.nrr}) {
    rows.column(column++)[row] = std::isfinite(value) ? value : NA_REAL;
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_summary(const Rcpp::List& inputs, int threads) {
  const Projector projector(inputs, threads);
  const Runs& runs = projector.runs();
  const std::vector<std::string> names{
      "year",      "population", "share_0_14", "share_15_64", "share_65_plus", "births", "deaths",
      "migration", "birth_rate", "death_rate", "growth_rate", "tfr",           "nrr"};
  const auto years = [&](int run) { return runs.grid(run).steps + 1; };
  BlockResult result(runs.size(), years, names, 1);
  return projector.with_limits(result.compute(threads, [&](int run, const ResultRows& rows) {
    const Grid grid = runs.grid(run);
    for (int row = 0; row < rows.size(); ++row) rows.column(0)[row] = grid.start_of(row);
    for (int j = kFirstFlow; j < static_cast<int>(names.size()); ++j)
      rows.column(j).back() = NA_REAL;
    return projector.project(run, [&](int done, const Projection& now, const StepOutcome& step) {
      record_stock(rows, done, grid, now.headcount());
      if (done > 0) record_flows(rows, done - 1, grid.step, step);
    });
  }));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection(const Rcpp::List& inputs, int threads) {
  const Projector projector(inputs, threads);
  const Runs& runs = projector.runs();
  const auto cells = [&](int run) {
    return (runs.grid(run).steps + 1.0) * runs.sexes() * runs.grid(run).groups;
  };
  BlockResult result(runs.size(), cells, {"year", "sex", "age", "width", "population"}, 4);
  return projector.with_limits(result.compute(threads, [&](int run, const ResultRows& rows) {
    const Grid grid = runs.grid(run);
    const int per_year = runs.sexes() * grid.groups;
    for (int step = 0; step <= grid.steps; ++step) {
      std::fill_n(rows.column(0).slice(step * per_year, per_year).begin(), per_year,
                  grid.start_of(step));
    }
    label_groups(rows, 1, grid, runs.sexes());
    return projector.project(run, [&](int done, const Projection& now, const StepOutcome&) {
      double* cell = rows.column(4).slice(done * per_year, per_year).begin();
      for (int sex = 0; sex < now.sexes(); ++sex) {
        cell = std::copy(now.people(sex).begin(), now.people(sex).end(), cell);
      }
    });
  }));
}
