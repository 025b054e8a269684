#ifndef FERTILIS_CORE_PROJECTION_POPULATION_H
#define FERTILIS_CORE_PROJECTION_POPULATION_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "core/numeric/span.h"

// A population in the course of a step. Cohort 0 is born in the step, and cohort i + 1 starts it in
// age group i. Once the two oldest are joined, cohort i is the one that ends it in age group i.
namespace fertilis {

// The age groups from `first` to before `end`. An event at age group i befalls cohort i + `shift`.
struct Ages {
  int first;
  int end;
  int shift;
};

// A column by cohort, to be indexed by age group.
inline Output cohorts_at(std::vector<double>& cohorts, Ages ages) {
  return Output(cohorts).slice(ages.shift, ages.end);
}

// Faster than assign(), which cannot tell that it fills with zeros.
inline void zero(std::vector<double>& values, std::size_t size) {
  values.resize(size);
  std::fill(values.begin(), values.end(), 0.0);
}

// What befell each cohort in the step. The columns are empty unless accounts are kept.
struct Accounts {
  std::vector<double> immigration;
  std::vector<double> emigration;
  std::vector<double> deaths;
  std::vector<double> moves_in;
  std::vector<double> moves_out;
  std::vector<double> adjustment;

  bool kept() const { return !deaths.empty(); }
  std::array<std::vector<double>*, 6> columns() {
    return {&immigration, &emigration, &deaths, &moves_in, &moves_out, &adjustment};
  }
};

// All the migration of a step, by age group. Each half is empty where there is none of it.
struct Mobility {
  // People in the whole step.
  std::vector<double> arriving;
  std::vector<double> leaving;
  double net_count = 0.0;
  bool any_leaving = false;

  // Rates and probabilities. Those of moves are sums over the destinations.
  std::vector<double> immigration_rate;
  std::vector<double> emigration_rate;
  std::vector<double> emigration_probability;
  std::vector<double> move_rate;
  std::vector<double> move_probability;

  // Person-years are early_years times the people at the start, plus late_years times those at the
  // end. Each is half the step, unless a rate is so high that a cohort would go below zero.
  std::vector<double> early_years;
  std::vector<double> late_years;

  bool has_counts() const { return !arriving.empty(); }
  bool has_rates() const { return !move_rate.empty(); }
  double net_rate_out(int i) const {
    return emigration_rate[i] + move_rate[i] - immigration_rate[i];
  }
};

// The people of one sex.
struct Cohorts {
  explicit Cohorts(Values people);

  int groups() const { return static_cast<int>(now.size()) - 1; }
  Values at_start() const { return Values(start).slice(0, groups()); }
  Values at_end() const { return Values(now).slice(0, groups()); }

  void begin_step(bool keep_accounts);
  void form_cohorts();  // From the people at the start.
  void join_oldest();

  std::vector<double> start;  // By age group, with a spare cell.
  std::vector<double> now;    // By cohort.
  double births = 0.0;
  double total = 0.0;           // At the start of the step.
  double expected_total = 0.0;  // At its end. A crude rate of migration needs it.
  Mobility mobility;
  Accounts accounts;

  // Emigrants who were counted on, but whom their cohorts did not hold.
  double emigrants_lacking = 0.0;
  double newborn_emigrants_lacking = 0.0;

  // Room for the work of core/projection/moves.h, by age group.
  std::vector<double> person_years;
  std::vector<double> entering;
};

// Probabilities of leaving that add up to more than 1.
struct ExcessProbability {
  double sum = 0.0;  // Zero where there is no excess.
  int sex = 0;
  int group = 0;
};

// Flows are totals over the step.
struct StepOutcome {
  double births = 0.0;
  double deaths = 0.0;
  double migration = 0.0;  // Net, with the moves.
  double adjustment = 0.0;
  double tfr = 0.0;
  double nrr = 0.0;
  bool emigration_limited = false;
  bool target_missed = false;
  bool far_from_control = false;
  ExcessProbability excess;
};

struct Headcount {
  double under_15 = 0.0;
  double from_15_to_64 = 0.0;
  double from_65 = 0.0;

  double total() const { return under_15 + from_15_to_64 + from_65; }
};

struct Population {
  // `women` and `men` have a cell for each age group; `men` is empty where there are women alone.
  Population(Values women, Values men, int step);

  int sexes() const { return static_cast<int>(by_sex.size()); }
  int groups() const { return by_sex[0].groups(); }

  // Between steps.
  Values people(int sex) const { return by_sex[sex].at_start(); }

  double total_at_end() const;
  void end_step(int step);

  std::vector<Cohorts> by_sex;
  std::vector<double> woman_years;  // In the step, at the ages that have fertility.
  double unscaled_births = 0.0;     // Of both sexes, at the given rates.
  double unscaled_tfr = 0.0;
  double unscaled_nrr = 0.0;
  double fertility_scale = 1.0;
  Headcount headcount;
  StepOutcome outcome;

 private:
  void count_heads(int step);
};

}  // namespace fertilis

#endif
