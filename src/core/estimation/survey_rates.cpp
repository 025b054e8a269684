#include "core/estimation/survey_rates.h"

#include <cmath>
#include <cstddef>

namespace fertilis {
namespace {

constexpr int kMonths = 12;

// The births and exposure of some women, by birth order and age group.
class Tallies {
 public:
  explicit Tallies(const SurveyPlan& plan)
      : plan_(plan), cells_(static_cast<std::size_t>(plan.orders) * plan.groups()) {}

  void count(const BirthHistories& histories, Span<const int> women) {
    std::fill(cells_.begin(), cells_.end(), Tally{});
    gfr_exposure_ = 0.0;
    for (const int woman : women) add_woman(histories, woman);
  }

  Tally at(int order, int group) const {
    const int exposed = plan_.conditional ? order : 0;
    return {cells_[place(order, group)].births, cells_[place(exposed, group)].exposure};
  }

  // Births at every age, over the exposure at the ages of the general fertility rate.
  Tally general(int order) const {
    Tally tally{0.0, gfr_exposure_};
    for (int group = 0; group < plan_.groups(); ++group) tally.births += at(order, group).births;
    return tally;
  }

  bool has_exposure() const {
    return std::any_of(cells_.begin(), cells_.end(),
                       [](const Tally& cell) { return cell.exposure > 0.0; });
  }

 private:
  int place(int order, int group) const { return order * plan_.groups() + group; }
  int group_of(int month_of_age) const {
    return (month_of_age / kMonths - plan_.first_age) / plan_.width;
  }

  // Adds the time between two ages in months to the exposure for an order.
  void expose(int order, double from, double to, double weight) {
    while (from < to) {
      const int group = group_of(static_cast<int>(from));
      const double until = std::min<double>(to, kMonths * plan_.age_of(group + 1));
      cells_[place(order, group)].exposure += weight * (until - from) / kMonths;
      from = until;
    }
  }

  void add_woman(const BirthHistories& histories, int woman) {
    const int born = histories.born[woman];
    const int from = std::max(histories.first_month[woman] - born, kMonths * plan_.first_age);
    const int to = std::min(histories.last_month[woman] + 1 - born, kMonths * plan_.end_age);
    if (from >= to) return;
    const double weight = histories.weight[woman];
    const double all_women = histories.all_women[woman];
    const int gfr_months =
        std::min(to, kMonths * plan_.gfr_end_age) - std::max(from, kMonths * plan_.gfr_first_age);
    gfr_exposure_ += weight * all_women * std::max(gfr_months, 0) / kMonths;

    // The never-married women whom she stands for are taken to be childless.
    expose(0, from, to, weight * (plan_.conditional ? all_women - 1.0 : all_women));

    const int* birth = histories.birth_dates.begin() + histories.birth_offsets[woman];
    const int* end = histories.birth_dates.begin() + histories.birth_offsets[woman + 1];
    int parity = histories.unlisted_births[woman];
    const auto next_order = [&] { return std::min(parity, plan_.orders - 1); };
    for (; birth != end && *birth - born < from; ++birth) ++parity;
    double since = from;
    while (birth != end && *birth - born < to) {
      // A birth falls in the middle of its month. Twins part the month in thirds, so that the
      // parity between them has some exposure.
      const int age = *birth - born;
      const auto together = static_cast<int>(std::upper_bound(birth, end, *birth) - birth);
      for (int child = 1; child <= together; ++child, ++birth, ++parity) {
        const double moment = age + child / (together + 1.0);
        cells_[place(next_order(), group_of(age))].births += weight;
        if (plan_.conditional) expose(next_order(), since, moment, weight);
        since = moment;
      }
    }
    if (plan_.conditional) expose(next_order(), since, to, weight);
  }

  SurveyPlan plan_;
  std::vector<Tally> cells_;
  double gfr_exposure_ = 0.0;
};

SurveyRates rates_of_order(const Tallies& whole, int order, const SurveyPlan& plan) {
  SurveyRates rates;
  double tfr = 0.0;
  double ages = 0.0;
  bool gfr_ages_seen = true;
  for (int group = 0; group < plan.groups(); ++group) {
    const Tally tally = whole.at(order, group);
    const double rate = ratio(tally.births, tally.exposure);
    const int width = plan.width_of(group);
    rates.tallies.push_back(tally);
    rates.by_age.push_back({rate, kUndefined});
    tfr += width * rate;
    ages += width * rate * (plan.age_of(group) + 0.5 * width);
    if (tally.exposure == 0.0 && plan.age_of(group) < plan.gfr_end_age) gfr_ages_seen = false;
  }
  const Tally general = whole.general(order);
  rates.tfr.value = tfr;
  rates.gfr.value = gfr_ages_seen ? ratio(general.births, general.exposure) : kUndefined;
  rates.mean_age = ratio(ages, tfr);
  return rates;
}

// One cluster's pull on each estimate: for each order the rates by age, the TFR and the GFR.
void list_pulls(const Tallies& cluster, const Tallies& whole, const SurveyPlan& plan,
                std::vector<double>& pulls) {
  pulls.clear();
  for (int order = 0; order < plan.orders; ++order) {
    double on_tfr = 0.0;
    for (int group = 0; group < plan.groups(); ++group) {
      pulls.push_back(
          pull_of_cluster(plan.errors, cluster.at(order, group), whole.at(order, group)));
      on_tfr += plan.width_of(group) * pulls.back();
    }
    pulls.push_back(on_tfr);
    pulls.push_back(pull_of_cluster(plan.errors, cluster.general(order), whole.general(order)));
  }
}

// Clusters are counted one at a time, since each woman may be her own.
void add_errors(const BirthHistories& histories, Span<const int> women, const Tallies& whole,
                const SurveyPlan& plan, std::vector<SurveyRates>& orders) {
  SamplingErrors errors(plan.errors, histories.clusters_in_stratum,
                        plan.orders * (plan.groups() + 2));
  Tallies cluster(plan);
  std::vector<double> pulls;
  for (int first = 0, end = 0; first < women.size(); first = end) {
    const int number = histories.cluster[women[first]];
    while (end < women.size() && histories.cluster[women[end]] == number) ++end;
    cluster.count(histories, women.slice(first, end - first));
    if (!cluster.has_exposure()) continue;
    list_pulls(cluster, whole, plan, pulls);
    errors.add_cluster(histories.stratum[women[first]], pulls);
  }
  const std::vector<double> found = errors.standard_errors();
  auto next = found.begin();
  for (SurveyRates& rates : orders) {
    for (Estimate& rate : rates.by_age) rate.error = *next++;
    rates.tfr.error = *next++;
    if (!std::isnan(rates.gfr.value)) rates.gfr.error = *next;
    ++next;
  }
}

}  // namespace

std::vector<SurveyRates> survey_rates(const BirthHistories& histories, Span<const int> women,
                                      const SurveyPlan& plan) {
  Tallies whole(plan);
  whole.count(histories, women);
  std::vector<SurveyRates> orders;
  orders.reserve(plan.orders);
  for (int order = 0; order < plan.orders; ++order) {
    orders.push_back(rates_of_order(whole, order, plan));
  }
  if (plan.errors != ErrorMethod::none) add_errors(histories, women, whole, plan, orders);
  return orders;
}

}  // namespace fertilis
