#include "core/projection/population.h"

#include <algorithm>
#include <utility>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

void join_last_two(std::vector<double>& cohorts) {
  cohorts[cohorts.size() - 2] += cohorts.back();
  cohorts.back() = 0.0;
}

double emigrants_lacking(const Cohorts& cohorts) {
  return cohorts.emigrants_lacking + cohorts.newborn_emigrants_lacking;
}

double net_migrants(const Cohorts& cohorts) {
  const Accounts& accounts = cohorts.accounts;
  if (!accounts.kept()) return cohorts.mobility.net_count + emigrants_lacking(cohorts);
  return sum(accounts.immigration) - sum(accounts.emigration) +
         (sum(accounts.moves_in) - sum(accounts.moves_out));
}

}  // namespace

Cohorts::Cohorts(Values people) : start(people.size() + 1, 0.0), now(start) {
  std::copy(people.begin(), people.end(), start.begin());
}

void Cohorts::begin_step(bool keep_accounts) {
  emigrants_lacking = 0.0;
  if (!keep_accounts && !accounts.kept()) return;
  for (std::vector<double>* column : accounts.columns()) zero(*column, now.size());
}

void Cohorts::form_cohorts() {
  now[0] = 0.0;
  std::copy_n(start.begin(), groups(), now.begin() + 1);
}

void Cohorts::join_oldest() {
  join_last_two(now);
  if (!accounts.kept()) return;
  for (std::vector<double>* column : accounts.columns()) join_last_two(*column);
}

Population::Population(Values women, Values men, int step) {
  by_sex.reserve(2);
  by_sex.emplace_back(women);
  if (!men.empty()) by_sex.emplace_back(men);
  count_heads(step);
}

double Population::total_at_end() const {
  double total = 0.0;
  for (const Cohorts& cohorts : by_sex) total += sum(cohorts.at_end());
  return total;
}

void Population::end_step(int step) {
  for (Cohorts& cohorts : by_sex) {
    cohorts.start.swap(cohorts.now);
    outcome.births += cohorts.births;
    outcome.migration += net_migrants(cohorts);
    if (cohorts.accounts.kept()) outcome.adjustment += sum(cohorts.accounts.adjustment);
    if (emigrants_lacking(cohorts) > 0.0) outcome.emigration_limited = true;
  }
  outcome.tfr = fertility_scale * unscaled_tfr;
  outcome.nrr = fertility_scale * unscaled_nrr;
  const double before = headcount.total();
  count_heads(step);
  outcome.deaths =
      before + outcome.births + outcome.migration + outcome.adjustment - headcount.total();
}

void Population::count_heads(int step) {
  headcount = {};
  const int adult = std::min(15 / step, groups());
  const int old = std::min(65 / step, groups());
  for (Cohorts& cohorts : by_sex) {
    const auto aged = [&cohorts](int first, int end) {
      const Values people = cohorts.at_start().slice(first, end - first);
      return sum_terms(people.size(), [people](int i) { return people[i]; });
    };
    const Headcount own{aged(0, adult), aged(adult, old), aged(old, groups())};
    headcount.under_15 += own.under_15;
    headcount.from_15_to_64 += own.from_15_to_64;
    headcount.from_65 += own.from_65;

    // The next step is expected to bring the same growth as the last.
    const double before = std::exchange(cohorts.total, own.total());
    cohorts.expected_total = before > 0.0 ? cohorts.total / before * cohorts.total : cohorts.total;
  }
}

}  // namespace fertilis
