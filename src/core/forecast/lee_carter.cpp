#include "core/forecast/lee_carter.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/symmetric.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// The k near `start` at which `excess` is zero, by Newton's method. Where b has both signs there
// may be none.
template <typename Excess>
double matching_k(double start, const Excess& excess) {
  constexpr int kMostSteps = 50;
  constexpr double kNudge = 1e-5;
  constexpr double kLongestStep = 2.0;
  double k = start;
  for (int step = 0; step < kMostSteps; ++step) {
    const double now = excess(k);
    const double change = now * kNudge / (excess(k + kNudge) - now);
    if (!std::isfinite(change)) break;
    k -= std::clamp(change, -kLongestStep, kLongestStep);
    if (std::abs(change) < 1e-9) return k;
  }
  return kUndefined;
}

bool counted(const Mortality& table) {
  return !table.deaths.empty() && std::isfinite(sum(table.deaths) + sum(table.exposure));
}

}  // namespace

LeeCarter::LeeCarter(const MortalityHistory& history, bool lee_miller)
    : last_year_(history.years.back()) {
  const int ages = history.ages();
  const int count = history.years.size();
  std::vector<double> centred = history.log_rates();
  start_.assign(centred.end() - ages, centred.end());
  std::vector<double> a(ages);
  const std::vector<double> covariance = centre_and_covary(centred, a);
  Spectrum spectrum = decompose_symmetric(covariance, ages);
  const double sign = std::copysign(1.0, sum(spectrum.vector(0)));
  for (const double loading : spectrum.vector(0)) b_.push_back(sign * loading);

  std::vector<double> fitted(ages);
  const auto rates_at = [&](double k) -> Values {
    for (int i = 0; i < ages; ++i) fitted[i] = std::exp(a[i] + b_[i] * k);
    return fitted;
  };
  const bool has_counts = std::all_of(history.tables.begin(), history.tables.end(), counted);
  std::vector<double> k(count);
  std::vector<double> matched(count, kUndefined);
  for (int t = 0; t < count; ++t) {
    const Mortality& table = history.tables[t];
    k[t] = dot(Values(centred).slice(t * ages, ages), b_);
    if (lee_miller) {
      const auto years = [&](double at) { return life_expectancy(table, rates_at(at)); };
      matched[t] = matching_k(k[t], [&](double at) { return years(at) - history.e0[t]; });
    } else if (has_counts) {
      const auto deaths = [&](double at) { return dot(rates_at(at), table.exposure); };
      matched[t] =
          matching_k(k[t], [&](double at) { return std::log(deaths(at) / sum(table.deaths)); });
    }
  }
  // A mix of matched and unmatched years would pass for shocks.
  if (std::isfinite(sum(matched))) k = matched;
  for (int i = 0; i < ages && !lee_miller; ++i) start_[i] = a[i] + b_[i] * k.back();
  fit_walk(history.years, k);
}

void LeeCarter::fit_walk(Values years, Values k) {
  const double span = years.back() - years.front();
  drift_ = (k.back() - k.front()) / span;
  double squares = 0.0;
  for (int t = 1; t < k.size(); ++t) {
    const double gap = years[t] - years[t - 1];
    squares += std::pow(k[t] - k[t - 1] - drift_ * gap, 2) / gap;
  }
  shock_sd_ = std::sqrt(squares / (k.size() - 2));
  drift_sd_ = shock_sd_ / std::sqrt(span);
}

void LeeCarter::draw(int step, Shocks shocks, double sign, Output rates) const {
  const int ages = Values(b_).size();
  const double drift = drift_ + sign * drift_sd_ * shocks.normal();
  double change = 0.0;
  double year = last_year_;
  for (int first = 0; first < rates.size(); first += ages) {
    shocks.enter(year += step);
    change += step * drift + sign * std::sqrt(step) * shock_sd_ * shocks.normal();
    for (int i = 0; i < ages; ++i) rates[first + i] = std::exp(start_[i] + b_[i] * change);
  }
}

}  // namespace fertilis
