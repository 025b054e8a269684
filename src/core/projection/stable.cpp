#include "core/projection/stable.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/polynomial_roots.h"

namespace fertilis {
namespace {

double midpoint(const VitalRates& rates, int group) { return rates.step * (group + 0.5); }

// The left side of Lotka's equation at a growth rate, and the mean age of its terms.
struct Discounted {
  double daughters = 0.0;
  double mean_age = 0.0;
};

Discounted discount_maternity(const VitalRates& rates, double growth_rate) {
  const double per_step = std::exp(-growth_rate * rates.step);
  double discount = std::exp(-growth_rate * midpoint(rates, 0));
  Discounted result;
  for (int i = 0; i < rates.fertility.size(); ++i, discount *= per_step) {
    const double daughters = discount * rates.net_maternity(i);
    result.daughters += daughters;
    result.mean_age += daughters * midpoint(rates, i);
  }
  result.mean_age = ratio(result.mean_age, result.daughters);
  return result;
}

// The log of the left side is convex in the rate, so Newton's method converges from any start.
double intrinsic_growth_rate(const VitalRates& rates) {
  double growth_rate = 0.0;
  for (int pass = 0; pass < 50; ++pass) {
    const Discounted at = discount_maternity(rates, growth_rate);
    const double change = std::log(at.daughters) / at.mean_age;
    growth_rate += change;
    if (!(std::abs(change) > 1e-15)) break;
  }
  return growth_rate;
}

// People of one sex by group, per birth a year, where each step multiplies the population by
// `growth`. The open group is what the projection step accumulates, and has no finite size if it
// loses its members more slowly than the population shrinks.
void people_per_birth(const VitalRates& rates, int sex, double growth, Output people) {
  const int open = rates.groups() - 1;
  double born = rates.share_of_births(sex) / std::sqrt(growth);
  for (int i = 0; i < open; ++i, born /= growth) people[i] = born * rates.person_years[sex][i];
  const double staying = rates.survival[sex][open];
  people[open] = ratio(people[open - 1] * staying, growth - staying);
}

// The same for every sex, one after the other. Returns their total.
double all_people_per_birth(const VitalRates& rates, double growth, Output people) {
  for (int sex = 0; sex < rates.sexes(); ++sex) {
    people_per_birth(rates, sex, growth, people.slice(sex * rates.groups(), rates.groups()));
  }
  return sum(people);
}

// A life table that stops with childbearing, as textbooks print it, says nothing of later ages.
bool ends_with_childbearing(const VitalRates& rates) {
  const int open = rates.groups() - 1;
  const Values lived = rates.person_years[0];
  const int open_age = open * rates.step;
  const bool early = rates.fertility_at(open) > 0.0 || (open_age >= 40 && open_age <= 55);
  return early && lived[open] <= lived[open - 1];
}

double stable_birth_rate(const VitalRates& rates, double growth_rate) {
  if (ends_with_childbearing(rates)) return kUndefined;
  std::vector<double> people(static_cast<std::size_t>(rates.sexes()) * rates.groups());
  const double total = all_people_per_birth(rates, std::exp(growth_rate * rates.step), people);
  return (rates.sexes() == 1 ? rates.share_of_births(0) : 1.0) / total;
}

// The Leslie matrix's largest eigenvalue, by bisection: the growth over a step at which the stable
// women bear just the births from which they came. Undefined if the open group outlasts them.
double leslie_growth(const VitalRates& rates) {
  std::vector<double> women(rates.groups());
  const auto too_slow = [&](double growth) {
    people_per_birth(rates, 0, growth, women);
    const double births = dot(rates.fertility, women);
    return births * 0.5 * (1.0 + growth) / std::sqrt(growth) > 1.0;
  };
  double low = rates.survival[0].back() + 1e-3;
  double high = 2.0;
  if (!too_slow(low)) return kUndefined;
  while (too_slow(high)) high *= 2.0;
  for (int pass = 0; pass < 60; ++pass) {
    const double middle = 0.5 * (low + high);
    (too_slow(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

StableSummary summarise_stable(const VitalRates& rates) {
  StableSummary summary{};
  summary.tfr = rates.tfr();
  summary.grr = summary.tfr * rates.share_of_births(0);
  summary.nrr = discount_maternity(rates, 0.0).daughters;
  const double growth_rate = summary.growth_rate = intrinsic_growth_rate(rates);
  // Near replacement log(NRR) / r is 0 / 0; it is then the mean age at half the rate.
  summary.generation_time = std::abs(growth_rate) < 1e-6
                                ? discount_maternity(rates, 0.5 * growth_rate).mean_age
                                : std::log(summary.nrr) / growth_rate;
  summary.birth_rate = stable_birth_rate(rates, growth_rate);
  summary.death_rate = summary.birth_rate - growth_rate;
  summary.replacement_tfr = ratio(summary.tfr, summary.nrr);
  summary.mean_age = discount_maternity(rates, growth_rate).mean_age;
  return summary;
}

// With u = exp(-r step / 2), the equation is a polynomial in the odd powers of u. Its roots with a
// negative real part are waves faster than the age groups can show.
std::vector<std::complex<double>> lotka_roots(const VitalRates& rates) {
  const double real_root = intrinsic_growth_rate(rates);
  if (!std::isfinite(real_root)) return {};
  std::vector<double> coefficients(std::size_t{2} * rates.fertility.size(), 0.0);
  coefficients[0] = -1.0;
  for (int i = 0; i < rates.fertility.size(); ++i) {
    coefficients[2 * i + 1] = rates.net_maternity(i);
  }
  std::vector<std::complex<double>> roots{real_root};
  for (const std::complex<double> u : polynomial_roots(coefficients)) {
    if (u.real() >= 0.0 && u.imag() < -1e-8) roots.push_back(-2.0 / rates.step * std::log(u));
  }
  const auto slower = [](const auto& a, const auto& b) { return a.real() > b.real(); };
  std::sort(roots.begin() + 1, roots.end(), slower);
  return roots;
}

Status stable_shares(const VitalRates& rates, Output shares) {
  const double total = all_people_per_birth(rates, leslie_growth(rates), shares);
  for (double& share : shares) share /= total;
  return std::isfinite(total) ? Status::ok : Status::infeasible;
}

// The daughters that today's women will yet bear, over the mean age at childbearing, are the girls
// born each year in the end (Preston and Guillot, 1997).
double momentum(const VitalRates& rates, Values women, Values men) {
  const Discounted stationary = discount_maternity(rates, 0.0);
  double later = 0.0;
  double daughters = 0.0;
  for (int i = rates.fertility.size() - 1; i >= 0; --i) {
    const double here = rates.net_maternity(i) / stationary.daughters;
    const double lived = rates.person_years[0][i];
    if (lived > 0.0) daughters += women[i] * rates.step * (0.5 * here + later) / lived;
    later += here;
  }
  const double years_per_girl = sum(rates.person_years[0]) + rates.srb * sum(rates.person_years[1]);
  return ratio(daughters / stationary.mean_age * years_per_girl, sum(women) + sum(men));
}

void fill_leslie_matrix(const VitalRates& rates, Output cells) {
  const int groups = rates.groups();
  const Values survival = rates.survival[0];
  const double girls_alive = 0.5 * rates.step * rates.share_of_births(0) * survival[0];
  std::fill(cells.begin(), cells.end(), 0.0);
  for (int from = 0; from < groups; ++from) {
    const Output column = cells.slice(from * groups, groups);
    const int to = std::min(from + 1, groups - 1);
    column[0] = girls_alive * (rates.fertility_at(from) + survival[to] * rates.fertility_at(to));
    column[to] = survival[to];
  }
}

}  // namespace fertilis
