#include "core/projection/population.h"

#include <algorithm>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

void join_last_two(std::vector<double>& cohorts) {
  cohorts[cohorts.size() - 2] += cohorts.back();
  cohorts.back() = 0.0;
}

}  // namespace

Cohorts::Cohorts(Values people)
    : start(people.size() + 1, 0.0), now(start), expected_total(sum(people)) {
  std::copy(people.begin(), people.end(), start.begin());
}

void Cohorts::begin_step(Detail wanted) {
  now[0] = 0.0;
  std::copy_n(start.begin(), groups(), now.begin() + 1);
  detail = std::max(detail, wanted);
  accounts.for_each_column(detail,
                           [this](std::vector<double>& column) { zero(column, now.size()); });
}

void Cohorts::join_oldest() {
  join_last_two(now);
  accounts.for_each_column(detail, join_last_two);
}

void Cohorts::forget_newborn() {
  births = now[0] = 0.0;
  accounts.for_each_column(detail, [](std::vector<double>& column) { column[0] = 0.0; });
}

void Cohorts::expect_same_growth() {
  const double before = sum(at_start());
  const double after = sum(at_end());
  expected_total = before > 0.0 ? after / before * after : after;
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
    if (cohorts.detail != Detail::none) cohorts.expect_same_growth();
    cohorts.start.swap(cohorts.now);
    outcome.births += cohorts.births;
    const Accounts& accounts = cohorts.accounts;
    if (cohorts.detail == Detail::none) continue;
    outcome.migration += sum(accounts.immigration) - sum(accounts.emigration);
    if (cohorts.detail == Detail::migrants) continue;
    outcome.migration += sum(accounts.moves_in) - sum(accounts.moves_out);
    outcome.adjustment += sum(accounts.adjustment);
  }
  outcome.tfr = fertility_scale * unscaled_tfr;
  outcome.nrr = fertility_scale * unscaled_nrr;
  outcome.emigration_limited = outcome.emigration_limited || newborn_emigration_limited;
  const double before = headcount.total();
  count_heads(step);
  outcome.deaths =
      before + outcome.births + outcome.migration + outcome.adjustment - headcount.total();
}

void Population::count_heads(int step) {
  headcount = {};
  const int adult = std::min(15 / step, groups());
  const int old = std::min(65 / step, groups());
  for (int sex = 0; sex < sexes(); ++sex) {
    headcount.under_15 += sum(people(sex).slice(0, adult));
    headcount.from_15_to_64 += sum(people(sex).slice(adult, old - adult));
    headcount.from_65 += sum(people(sex).slice(old, groups() - old));
  }
}

}  // namespace fertilis
