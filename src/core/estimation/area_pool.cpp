#include "core/estimation/area_pool.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

namespace fertilis {
namespace {

// A band ends at this many areas, or when they become this many times the size of its first.
constexpr int kBandAreas = 256;
constexpr double kBandGrowth = 1.5;
// Fitting ends when the log rates move by less than this share of their standard deviation.
constexpr double kTolerance = 0.02;
constexpr int kMostSteps = 200;
// A fit that has not settled after this many steps is swinging, and takes ever shorter ones.
constexpr double kFullSteps = 15.0;
// Several variances can explain the same surprise, so whole steps in all would overshoot.
constexpr double kVarianceStride = 0.65;
// First guesses are crude rates, drawn towards those of the level above by this many births.
constexpr double kCushion = 3.0;

// Negative, zero or positive. Any fixed order will do, and that of the bytes is quick.
int compare(Values a, Values b) {
  if (a.size() != b.size()) return a.size() - b.size();
  return a.data() == b.data() ? 0 : std::memcmp(a.data(), b.data(), sizeof(double) * a.size());
}

int compare_ages(const BirthCounts& a, const BirthCounts& b) {
  const int order = compare(a.age, b.age);
  return order != 0 ? order : compare(a.width, b.width);
}

int compare_counts(const BirthCounts& a, const BirthCounts& b) {
  const int order = compare(a.births, b.births);
  return order != 0 ? order : compare(a.exposure, b.exposure);
}

double log_crude_ratio(double births, double expected) {
  return std::log((births + kCushion) / (expected + kCushion));
}

}  // namespace

AreaPool::AreaPool(std::vector<AreaInput> inputs, bool chosen_standard)
    : inputs_(std::move(inputs)) {
  const BirthCounts* last = nullptr;
  for (const AreaInput& input : inputs_) {
    if (last == nullptr || compare_ages(*last, input.counts) != 0) ages_.include(input.counts);
    last = &input.counts;
  }
  sort_into_bands();
  lay_out_areas();
  start_from_crude_rates(chosen_standard);
}

// Sorting by the counts themselves also fixes the order of every sum.
void AreaPool::sort_into_bands() {
  const int count = static_cast<int>(inputs_.size());
  std::vector<double> sizes(count);
  for (int i = 0; i < count; ++i) sizes[i] = 1.0 + inputs_[i].standard->births(inputs_[i].counts);
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  const bool same_ages = std::all_of(inputs_.begin(), inputs_.end(), [&](const AreaInput& input) {
    return compare_ages(input.counts, inputs_.front().counts) == 0;
  });
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    const int by_ages = same_ages ? 0 : compare_ages(inputs_[a].counts, inputs_[b].counts);
    if (by_ages != 0) return by_ages < 0;
    if (sizes[a] != sizes[b]) return sizes[a] < sizes[b];
    return compare_counts(inputs_[a].counts, inputs_[b].counts) < 0;
  });

  places_.resize(count);
  band_starts_ = {0};
  for (int place = 0; place < count; ++place) {
    const int i = order[place];
    const int first = order[band_starts_.back()];
    const BirthCounts& counts = inputs_[i].counts;
    // Areas with the same counts stay together, since their order is not fixed.
    const bool full = place - band_starts_.back() >= kBandAreas &&
                      compare_counts(counts, inputs_[order[place - 1]].counts) != 0;
    if (full || compare_ages(counts, inputs_[first].counts) != 0 ||
        sizes[i] > kBandGrowth * sizes[first]) {
      band_starts_.push_back(place);
    }
    places_[i] = place;
  }
  band_starts_.push_back(count);
}

void AreaPool::lay_out_areas() {
  const int count = static_cast<int>(inputs_.size());
  cells_ = SmallMatrix(4 * count, ages_.size());
  for (int row = 0; row < cells_.rows(); row += 4) {
    areas_.push_back({cells_[row], cells_[row + 1], cells_[row + 2], cells_[row + 3]});
  }
  for (int i = 0; i < count; ++i) {
    const auto& [counts, standard] = inputs_[i];
    const PooledArea& area = areas_[places_[i]];
    const std::vector<int> groups = ages_.positions(counts);
    for (int group = 0; group < counts.size(); ++group) {
      area.births[groups[group]] = counts.births[group];
      area.standard_births[groups[group]] =
          counts.exposure[group] * standard->mean_rate(counts.age[group], counts.width[group]);
    }
  }
}

void AreaPool::start_from_crude_rates(bool chosen_standard) {
  const int groups = ages_.size();
  std::vector<double> births(groups);
  std::vector<double> expected(groups);
  for (const PooledArea& area : areas_) {
    for (int group = 0; group < groups; ++group) {
      births[group] += area.births[group];
      expected[group] += area.standard_births[group];
    }
  }
  const double level = (sum(births) + 0.5) / (sum(expected) + 0.5);
  std::vector<double> ratios(groups);
  std::vector<double> common(groups);
  for (int group = 0; group < groups; ++group) {
    common[group] = std::log(level) + log_crude_ratio(births[group], level * expected[group]);
    ratios[group] = std::exp(common[group]);
  }
  for (PooledArea& area : areas_) {
    for (int group = 0; group < groups; ++group) {
      area.log_ratio[group] =
          common[group] +
          log_crude_ratio(area.births[group], ratios[group] * area.standard_births[group]);
    }
  }
  common_ = CommonSchedule(ages_, chosen_standard, common, std::log(level));
}

Status AreaPool::fit(const Loop& loop) {
  std::vector<AreaBand> bands;
  for (std::size_t band = 1; band < band_starts_.size(); ++band) {
    const int first = band_starts_[band - 1];
    bands.emplace_back(Span<PooledArea>(areas_).slice(first, band_starts_[band] - first));
  }
  const int count = static_cast<int>(bands.size());
  AreaVariation variation(ages_);
  Status status = Status::not_converged;
  for (int step = 1; step <= kMostSteps; ++step) {
    loop(count, [&](int band) { bands[band].improve(variation.model(), common_.log_ratios()); });
    const auto settled = [](const AreaBand& band) { return band.movement() < kTolerance; };
    if (step > 2 && std::all_of(bands.begin(), bands.end(), settled)) {
      status = Status::ok;
      break;
    }
    const double stride = std::min(1.0, kFullSteps / step);
    improve_common(bands, variation.model(), stride);
    std::vector<VariationEvidence> evidence;
    for (AreaBand& band : bands) {
      band.follow(variation.model(), common_);
      evidence.push_back(band.evidence());
    }
    // The first step's evidence rests on the first guesses.
    if (step > 1) variation.improve(evidence, kVarianceStride * stride);
  }
  model_ = variation.cautious_model();
  improve_common(bands, model_, 0.0);
  loop(count, [&](int band) {
    bands[band].follow(model_, common_);
    bands[band].set_variances(model_);
  });
  return status;
}

void AreaPool::improve_common(const std::vector<AreaBand>& bands, const AreaModel& model,
                              double stride) {
  std::vector<double> slope(ages_.size());
  SmallMatrix information(ages_.size(), ages_.size());
  for (const AreaBand& band : bands) {
    for (int group = 0; group < ages_.size(); ++group) slope[group] += band.slope()[group];
    information.add(band.information(model));
  }
  common_.improve(slope, information, stride);
}

AreaEstimate AreaPool::estimate(int area) const {
  const auto& [counts, standard] = inputs_[area];
  const PooledArea& fitted = areas_[places_[area]];
  const std::vector<int> groups = ages_.positions(counts);
  AreaEstimate result{std::vector<double>(counts.size()), std::vector<double>(counts.size()),
                      counts.exposure};
  for (int group = 0; group < counts.size(); ++group) {
    result.mean[group] = standard->mean_rate(counts.age[group], counts.width[group]) *
                         std::exp(fitted.log_ratio[groups[group]]);
    result.log_variance[group] = fitted.variance[groups[group]];
  }
  return result;
}

SmallMatrix AreaPool::draw_common(int draws, const RandomStream& random) const {
  const SmallMatrix root = cholesky_root(common_.covariance());
  SmallMatrix errors(draws, ages_.size());
  for (int draw = 0; draw < draws; ++draw) {
    RandomStream stream = random.branch(draw);
    const std::vector<double> error = draw_errors(root, stream);
    std::copy(error.begin(), error.end(), errors[draw].begin());
  }
  return errors;
}

void AreaPool::draw(int area, const SmallMatrix& common, const RandomStream& random,
                    Output rates) const {
  const PooledArea& fitted = areas_[places_[area]];
  const AreaEstimate middle = estimate(area);
  const std::vector<int> groups = ages_.positions(inputs_[area].counts);
  std::vector<double> expected(ages_.size());
  std::vector<double> weighted(ages_.size());
  std::vector<double> taken_up(ages_.size());
  fitted.expect_births(expected);
  AreaPosterior posterior(model_);
  posterior.observe(expected, fitted.spread);
  const SmallMatrix root = posterior.model.loadings * cholesky_root(posterior.covariance_matrix());

  double* rate = rates.begin();
  for (int draw = 0; draw < common.rows(); ++draw) {
    RandomStream stream = random.branch(draw);
    for (int at = 0; at < ages_.size(); ++at) weighted[at] = expected[at] * common[draw][at];
    posterior.expect(weighted, taken_up);
    const std::vector<double> smooth = draw_errors(root, stream);
    for (int group = 0; group < static_cast<int>(groups.size()); ++group) {
      const int at = groups[group];
      const double damping = posterior.damping[at];
      const double rough = std::sqrt(damping * posterior.roughness[at]) * stream.normal();
      const double error = common[draw][at] - taken_up[at] + damping * smooth[at] + rough;
      *rate++ = rate_with_error(middle, group, error);
    }
  }
}

}  // namespace fertilis
