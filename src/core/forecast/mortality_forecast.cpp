#include "core/forecast/mortality_forecast.h"

#include <algorithm>
#include <cmath>

#include "core/mortality/mortality_at_e0.h"

namespace fertilis {

MortalityLadder::MortalityLadder(const MortalityHistory& history) : ages_(history.ages()) {
  constexpr double kRungYears = 2.0;
  constexpr int kRungsBelow = 15;
  constexpr int kRungsAbove = 35;
  const Mortality& last = history.tables.back();
  const std::vector<double> recent = history.recent_rates();
  const MortalityAtE0 base(last.sex, last.age, last.width, recent);
  for (int rung = -kRungsBelow; rung <= kRungsAbove; ++rung) {
    const double e0 = base.e0() + kRungYears * rung;
    std::vector<double> moved = recent;
    const bool in_range = e0 >= kLowestE0 && e0 <= kHighestE0;
    if (rung != 0 && (!in_range || failed(base.move_to(e0, moved)))) continue;
    e0_.push_back(e0);
    rates_.insert(rates_.end(), moved.begin(), moved.end());
  }
}

void MortalityLadder::rates_at(double e0, Output mx) const {
  if (e0_.size() == 1) {
    std::copy(rates_.begin(), rates_.end(), mx.begin());
    return;
  }
  const Place place(e0_, e0);
  const Values rungs = Values(rates_).slice(place.below * ages_, 2 * ages_);
  for (int i = 0; i < ages_; ++i) mx[i] = place.between(rungs[i], rungs[ages_ + i]);
}

MortalityForecast::MortalityForecast(const BySex<MortalityHistory>& history, MortalityMethod method,
                                     const MortalityExperience& world)
    : shared_(world.shared) {
  Values years;
  BySex<Values> e0;
  for (int sex = 0; sex < 3; ++sex) {
    if (history[sex].empty()) continue;
    years = history[sex].years;
    e0[sex] = history[sex].e0;
    if (method == MortalityMethod::blend) {
      ladders_[sex] = MortalityLadder(history[sex]);
    } else {
      lee_carter_[sex].emplace(history[sex], method == MortalityMethod::lee_miller);
    }
  }
  if (method == MortalityMethod::blend) e0_.emplace(years, e0, world);
}

void MortalityForecast::draw(int step, const Streams& streams, int draw,
                             const BySex<Output>& rates) const {
  if (!e0_) {
    // Draws come in mirrored pairs, so that their median is the model's own point forecast.
    const Shocks shocks(streams.branch(draw / 2), shared_);
    for (int sex = 0; sex < 3; ++sex) {
      const auto& model = lee_carter_[sex];
      if (model) model->draw(step, shocks, draw % 2 == 0 ? 1.0 : -1.0, rates[sex]);
    }
    return;
  }
  BySex<std::vector<double>> e0;
  for (int sex = 0; sex < 3; ++sex) {
    if (!rates[sex].empty()) e0[sex].resize(rates[sex].size() / ladders_[sex].ages());
  }
  e0_->draw(step, streams.branch(draw), {e0[0], e0[1], e0[2]});
  for (int sex = 0; sex < 3; ++sex) {
    const int ages = ladders_[sex].ages();
    for (int ahead = 0; ahead < Values(e0[sex]).size(); ++ahead) {
      ladders_[sex].rates_at(e0[sex][ahead], rates[sex].slice(ahead * ages, ages));
    }
  }
}

}  // namespace fertilis
