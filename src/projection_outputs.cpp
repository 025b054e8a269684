#include "projection_outputs.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/projection/open_group.h"

namespace fertilis {
namespace {

// In the order of flows_of().
constexpr std::array kFlowNames{"births",      "deaths", "migration", "birth_rate", "death_rate",
                                "growth_rate", "tfr",    "nrr",       "adjustment"};

std::array<double, kFlowNames.size()> flows_of(const StepOutcome& step, double years, double before,
                                               double after) {
  const double person_years = 0.5 * years * (before + after);
  return {step.births / years,
          step.deaths / years,
          step.migration / years,
          ratio(step.births, person_years),
          ratio(step.deaths, person_years),
          std::log(ratio(after, before)) / years,
          step.tfr,
          step.nrr,
          step.adjustment / years};
}

int flow_count(bool controlled) { return static_cast<int>(kFlowNames.size()) - int{!controlled}; }

// The rows of one sex in one year.
Output cells_of(const ResultRows& rows, int column, const LexisGrid& grid, int year, int sex,
                int sexes) {
  return rows.column(column).slice((year * sexes + sex) * grid.shown_groups, grid.shown_groups);
}

}  // namespace

void PopulationOutput::label(const ResultRows& rows, const LexisGrid& grid, int sexes) const {
  const int per_year = sexes * grid.shown_groups;
  for (int first = 0; first < rows.size(); first += per_year) {
    std::fill_n(rows.column(year).begin() + first, per_year, grid.start_of(first / per_year));
  }
  label_groups(rows, sex, grid, sexes);
}

void PopulationOutput::record(const ResultRows& rows, const LexisGrid& grid, int done,
                              const Population& now) const {
  for (int of_sex = 0; of_sex < now.sexes(); ++of_sex) {
    fold_open_group(now.people(of_sex),
                    cells_of(rows, population, grid, done, of_sex, now.sexes()));
  }
}

std::vector<std::string> ComponentsOutput::names() const {
  return {"year",        "sex",        "age",      "width",     "births",    "deaths",
          "immigration", "emigration", "moves_in", "moves_out", "adjustment"};
}

void ComponentsOutput::record(const ResultRows& rows, const LexisGrid& grid, int done,
                              const Population& now) const {
  for (int of_sex = 0; done > 0 && of_sex < now.sexes(); ++of_sex) {
    const auto cells = [&](int column) {
      return cells_of(rows, column, grid, done - 1, of_sex, now.sexes());
    };
    const Accounts& accounts = now.by_sex[of_sex].accounts;
    std::fill_n(cells(births).begin(), grid.shown_groups, 0.0);
    cells(births)[0] = now.by_sex[of_sex].births / grid.step;
    int column = deaths;
    for (const auto* flow : {&accounts.deaths, &accounts.immigration, &accounts.emigration,
                             &accounts.moves_in, &accounts.moves_out, &accounts.adjustment}) {
      const Output per_year = cells(column++);
      fold_open_group(*flow, per_year);
      for (double& cell : per_year) cell /= grid.step;
    }
  }
}

std::vector<std::string> SummaryOutput::names() const {
  std::vector<std::string> names{"year", "population", "share_0_14", "share_15_64",
                                 "share_65_plus"};
  names.insert(names.end(), kFlowNames.begin(), kFlowNames.begin() + flow_count(controlled));
  return names;
}

void SummaryOutput::label(const ResultRows& rows, const LexisGrid& grid, int) const {
  for (int row = 0; row < rows.size(); ++row) rows.column(year)[row] = grid.start_of(row);
  for (int j = 0; j < flow_count(controlled); ++j) rows.column(births + j).back() = NA_REAL;
}

void SummaryOutput::record(const ResultRows& rows, const LexisGrid& grid, int done,
                           const Population& now) const {
  const Headcount& heads = now.headcount;
  const int open_age = grid.step * (grid.shown_groups - 1);
  const auto share = [&](double people, int needs_age) {
    return open_age >= needs_age ? ratio(people, heads.total()) : kUndefined;
  };
  rows.set(done, {grid.start_of(done), heads.total(), share(heads.under_15, 15),
                  share(heads.from_15_to_64, 65), share(heads.from_65, 65)});
  if (done == 0) return;
  const double before = rows.column(population)[done - 1];
  const auto flows = flows_of(now.outcome, grid.step, before, heads.total());
  for (int j = 0; j < flow_count(controlled); ++j) {
    rows.column(births + j)[done - 1] = std::isfinite(flows[j]) ? flows[j] : NA_REAL;
  }
}

}  // namespace fertilis
