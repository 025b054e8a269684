#include "core/forecast/population_sum.h"

namespace fertilis {

PopulationSum::PopulationSum(int sexes, int groups, int step) : step_(step), fertility_(groups) {
  for (int sex = 0; sex < sexes; ++sex) {
    people_[sex].resize(groups);
    survival_[sex].resize(groups);
  }
}

void PopulationSum::add_rates(const Population& people, const VitalRates& rates) {
  const int open = people.groups() - 1;
  const double births = dot(rates.fertility, people.people(0));
  srb_.add(rates.srb, births);
  for (int i = 0; i <= open; ++i) fertility_[i].add(rates.fertility_at(i), people.people(0)[i]);
  for (int sex = 0; sex < people.sexes(); ++sex) {
    const Values alive = people.people(sex);
    for (int i = 0; i <= open; ++i) {
      const double at_risk = i == 0 ? births : alive[i - 1] + (i == open ? alive[i] : 0.0);
      survival_[sex][i].add(rates.survival[sex][i], at_risk);
    }
  }
}

void PopulationSum::add_people(const Population& people) {
  for (int sex = 0; sex < people.sexes(); ++sex) {
    for (int i = 0; i < people.groups(); ++i) people_[sex][i] += people.people(sex)[i];
  }
  flows_.births += people.outcome.births;
  flows_.deaths += people.outcome.deaths;
  flows_.migration += people.outcome.migration;
}

// The inverse of survival_ratios().
std::vector<double> PopulationSum::person_years(int sex) const {
  std::vector<double> years;
  double lived = step_;
  for (const Mean& ratio : survival_[sex]) years.push_back(lived *= ratio.value());
  years.back() /= 1.0 - survival_[sex].back().value();
  return years;
}

double PopulationSum::life_expectancy(int sex) const {
  const std::vector<double> years = person_years(sex);
  return sum(years);
}

Population PopulationSum::population() const {
  std::vector<double> fertility;
  fertility.reserve(fertility_.size());
  for (const Mean& rate : fertility_) fertility.push_back(rate.value());
  const std::vector<double> lived = person_years(0);
  VitalRates rates;
  rates.step = step_;
  rates.fertility = fertility;
  rates.survival[0] = rates.person_years[0] = lived;  // Of survival, only the length is read.
  rates.srb = srb_.value();

  Population all(people_[0], people_[1], step_);
  all.outcome = flows_;
  all.outcome.tfr = rates.tfr();
  all.outcome.nrr = rates.nrr();
  return all;
}

}  // namespace fertilis
