#include "core/fertility/calibrated.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <vector>

#include "core/fertility/calibrated_prior.h"
#include "core/fertility/false_peaks.h"
#include "core/fertility/monotone_spline.h"
#include "core/numeric/thread_own.h"

// inst/scripts/graduation-method.R is the same method in R, up to the levelling of false peaks.
namespace fertilis {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Added to the share of each year of age before logs are taken, so that a zero is not infinitely
// far from its neighbours.
constexpr double kCushion = 5e-4;
// The variance of a log share, times the share: that of a count of 10,000 births.
constexpr double kSamplingNoise = 1e-4;
// The years over which departures from a family's pattern are correlated.
constexpr double kCorrelationYears = 6.0;
// The fall in the log rate for each year beyond the ages of the prior.
constexpr double kTailSlope = 0.4;
// The likelihood's exponent. Below 1, it lets neighbouring families share a schedule.
constexpr double kTempering = 0.5;
constexpr int kBendingSteps = 2;
// Between these squared distances for each group, the prior gives way to the monotone spline.
constexpr double kFamiliar = 6.0;
constexpr double kForeign = 14.0;
constexpr std::size_t kMostGroupings = 32;

// A profile at the schedule's ages. Beyond the prior it falls by `slope` a year.
VectorXd at_ages(const AgeProfile& profile, const Schedule& schedule, double slope) {
  VectorXd values(schedule.years());
  for (int year = 0; year < schedule.years(); ++year) {
    const int age = schedule.first_age() + year;
    const int nearest = std::clamp(age, kPriorFirstAge, kPriorLastAge);
    values[year] = 1e-3 * profile[nearest - kPriorFirstAge] - slope * std::abs(age - nearest);
  }
  return values;
}

// A Matern covariance of order 5/2, wider at the ages where fertility is low.
MatrixXd smooth_covariance(const VectorXd& typical) {
  const VectorXd size = (typical.array() + 0.01).rsqrt();
  MatrixXd covariance(size.size(), size.size());
  for (Index apart = 0; apart < size.size(); ++apart) {
    const double d = std::sqrt(5.0) * static_cast<double>(apart) / kCorrelationYears;
    const double correlation = (1.0 + d + d * d / 3.0) * std::exp(-d);
    for (Index i = 0, j = apart; j < size.size(); ++i, ++j) {
      covariance(i, j) = covariance(j, i) = size[i] * size[j] * correlation;
    }
  }
  return covariance;
}

// The method for one set of age groups. All that does not depend on the rates is worked out once,
// which leaves a few small products for each schedule.
class Grouping {
 public:
  explicit Grouping(const Schedule& schedule)
      : first_age_(schedule.first_age()),
        widths_(Eigen::Map<const VectorXd>(schedule.width.data(), schedule.size())),
        cushion_(kCushion * widths_),
        standardise_(kFamilyCount * groups(), groups()),
        centres_(kFamilyCount * groups()),
        means_(schedule.years(), kFamilyCount),
        gains_(schedule.years(), kFamilyCount * groups()),
        totals_(groups()) {
    const VectorXd typical = at_ages(kTypicalLogRates, schedule, kTailSlope).array().exp();
    const MatrixXd smooth = smooth_covariance(typical);
    for (int family = 0; family < kFamilyCount; ++family) prepare_family(family, schedule, smooth);
    prepare_bending(typical, smooth);
  }

  bool serves(const Schedule& schedule) const {
    return schedule.first_age() == first_age_ && schedule.size() == groups() &&
           std::equal(schedule.width.begin(), schedule.width.end(), widths_.data());
  }

  void graduate(const Schedule& schedule, Output single_years) {
    shares_ = Eigen::Map<const VectorXd>(schedule.rate.data(), groups()).cwiseProduct(widths_);
    shares_ = shares_ / shares_.sum() + cushion_;
    const double oddness = compare_with_families();
    const double trust = std::min(1.0, (kForeign - oddness) / (kForeign - kFamiliar));
    if (trust < 1.0) graduate_monotone(schedule, single_years);
    if (trust <= 0.0) return;
    average_families();
    for (int step = 0; step < kBendingSteps; ++step) bend_towards_groups();
    leave_logs();
    for (int group = 0, year = 0; group < groups(); ++group) {
      const double scale = trust * schedule.rate[group] * (widths_[group] / totals_[group]);
      for (const int end = year + width(group); year < end; ++year) {
        const double spline = trust < 1.0 ? (1.0 - trust) * single_years[year] : 0.0;
        single_years[year] = scale * estimate_[year] + spline;
      }
    }
  }

 private:
  Index groups() const { return widths_.size(); }
  int width(int group) const { return static_cast<int>(widths_[group]); }

  // A row for each group, which holds the values at its own ages and zero elsewhere.
  MatrixXd by_group(const VectorXd& values) const {
    MatrixXd rows = MatrixXd::Zero(groups(), values.size());
    for (int group = 0, year = 0; group < groups(); year += width(group++)) {
      rows.row(group).segment(year, width(group)) = values.segment(year, width(group));
    }
    return rows;
  }

  // Near a family's mean, log group shares are linear in log single-year shares, so the two are
  // jointly Gaussian and the one can be regressed on the other.
  void prepare_family(int index, const Schedule& schedule, const MatrixXd& smooth) {
    const ScheduleFamily& family = kScheduleFamilies[index];
    VectorXd mean = at_ages(family.mean, schedule, kTailSlope);
    mean.array() -= std::log(mean.array().exp().sum());
    // The constant leaves the level free.
    MatrixXd covariance = family.roughness * family.roughness * smooth.array() + 1.0;
    for (const AgeProfile& profile : family.loadings) {
      const VectorXd loading = at_ages(profile, schedule, 0.0);
      covariance.noalias() += loading * loading.transpose();
    }
    MatrixXd weights = by_group(mean.array().exp());
    const VectorXd expected = weights.rowwise().sum() + cushion_;
    weights.array().colwise() /= expected.array();
    const MatrixXd joint = weights * covariance;
    MatrixXd spread = joint * weights.transpose();
    spread.diagonal().array() += kSamplingNoise / expected.array();
    const MatrixXd whiten = inverse_root(spread);

    means_.col(index) = mean;
    standardise_.middleRows(index * groups(), groups()) = whiten;
    centres_.segment(index * groups(), groups()) = whiten * expected.array().log().matrix();
    gains_.middleCols(index * groups(), groups()) = (whiten * joint).transpose();
    log_volumes_[index] = -2.0 * whiten.diagonal().array().log().sum();
  }

  // The smoothest change in log rates that moves each group by a given amount. Narrow groups are
  // followed loosely, or their noise would swing the curve in the wide ones beside them.
  void prepare_bending(const VectorXd& typical, const MatrixXd& smooth) {
    MatrixXd weights = by_group(typical);
    const VectorXd totals = weights.rowwise().sum();
    weights.array().colwise() /= totals.array();
    const MatrixXd joint = weights * smooth;
    MatrixXd spread = joint * weights.transpose();
    spread.diagonal().array() *= 1.0 + widths_.array().square().square().inverse();
    const MatrixXd whiten = inverse_root(spread);
    bending_ = (whiten * joint).transpose() * whiten;
  }

  static MatrixXd inverse_root(const MatrixXd& covariance) {
    const Index size = covariance.rows();
    return covariance.llt().matrixL().solve(MatrixXd::Identity(size, size));
  }

  // Returns the squared distance, for each group, from the nearest family.
  double compare_with_families() {
    logs_ = shares_.array().log();
    surprises_.noalias() = standardise_ * logs_;
    surprises_ -= centres_;
    for (int family = 0; family < kFamilyCount; ++family) {
      distances_[family] = surprises_.segment(family * groups(), groups()).squaredNorm();
    }
    return distances_.minCoeff() / static_cast<double>(groups());
  }

  void average_families() {
    ByFamily belief = -0.5 * kTempering * (distances_ + log_volumes_);
    belief = (belief.array() - belief.maxCoeff()).exp();
    belief /= belief.sum();
    for (int family = 0; family < kFamilyCount; ++family) {
      surprises_.segment(family * groups(), groups()) *= belief[family];
    }
    log_estimate_.noalias() = means_ * belief;
    log_estimate_.noalias() += gains_ * surprises_;
  }

  void bend_towards_groups() {
    leave_logs();
    logs_ = (shares_.array() / (totals_ + cushion_).array()).log();
    log_estimate_.noalias() += bending_ * logs_;
  }

  void leave_logs() {
    estimate_ = log_estimate_.array().exp();
    for (int group = 0, year = 0; group < groups(); year += width(group++)) {
      totals_[group] = estimate_.segment(year, width(group)).sum();
    }
  }

  using ByFamily = Eigen::Matrix<double, kFamilyCount, 1>;

  int first_age_;
  VectorXd widths_;
  VectorXd cushion_;
  // The families side by side.
  MatrixXd standardise_;
  VectorXd centres_;
  MatrixXd means_;
  MatrixXd gains_;
  ByFamily log_volumes_;
  MatrixXd bending_;

  // Working space for one schedule.
  VectorXd totals_;
  VectorXd shares_;
  VectorXd logs_;
  VectorXd surprises_;
  ByFamily distances_;
  VectorXd log_estimate_;
  VectorXd estimate_;
};

Grouping& grouping_of(const Schedule& schedule) {
  std::vector<Grouping>& known = thread_own<std::vector<Grouping>>();
  for (Grouping& grouping : known) {
    if (grouping.serves(schedule)) return grouping;
  }
  if (known.size() == kMostGroupings) known.clear();
  return known.emplace_back(schedule);
}

// Zeros below 15 and from 50 mostly mean that no one asked, and must not bend the ages between.
Schedule without_padding(const Schedule& schedule) {
  int first = 0;
  int last = schedule.size() - 1;
  while (schedule.rate[first] == 0.0 && schedule.age[first] + schedule.width[first] <= 15.0)
    ++first;
  while (schedule.rate[last] == 0.0 && schedule.age[last] >= 50.0) --last;
  const int size = last - first + 1;
  return {schedule.age.slice(first, size), schedule.width.slice(first, size),
          schedule.rate.slice(first, size)};
}

}  // namespace

void graduate_calibrated(const Schedule& schedule, Output single_years) {
  std::fill(single_years.begin(), single_years.end(), 0.0);
  if (total_fertility(schedule) == 0.0) return;
  const Schedule fertile = without_padding(schedule);
  const int skipped = fertile.first_age() - schedule.first_age();
  const Output fertile_years = single_years.slice(skipped, fertile.years());
  grouping_of(fertile).graduate(fertile, fertile_years);
  level_false_peaks(fertile, fertile_years);
}

}  // namespace fertilis
