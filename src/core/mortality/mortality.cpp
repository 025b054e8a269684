#include "core/mortality/mortality.h"

#include <algorithm>
#include <cmath>

namespace fertilis {
namespace {

// The yearly rise in the log of adult death rates, where the table cannot tell.
constexpr double kGompertzSlope = 0.1;

// Greville's formula is a series in width * mx. Beyond this value it makes qx fall as mx rises.
constexpr double kGrevilleLimit = 3.0;

// Andreev and Kingkade (2015), as in Table 3 of the Human Mortality Database's protocol.
double infant_ax(double m0, Sex sex) {
  if (sex == Sex::total) return 0.5 * (infant_ax(m0, Sex::female) + infant_ax(m0, Sex::male));
  if (sex == Sex::female) {
    if (m0 < 0.01724) return 0.14903 - 2.05527 * m0;
    return m0 < 0.06891 ? 0.04667 + 3.88089 * m0 : 0.31411;
  }
  if (m0 < 0.0230) return 0.14929 - 1.99545 * m0;
  return m0 < 0.08307 ? 0.02832 + 3.26021 * m0 : 0.29915;
}

// Coale and Demeny's West model at ages 1-4, as in Table 3.3 of Preston et al. (2001).
double child_ax(double m0, Sex sex) {
  if (sex == Sex::total) return 0.5 * (child_ax(m0, Sex::female) + child_ax(m0, Sex::male));
  if (sex == Sex::female) return m0 < 0.107 ? 1.522 - 1.518 * m0 : 1.361;
  return m0 < 0.107 ? 1.651 - 2.816 * m0 : 1.352;
}

// Ages 0-4 as one group: a line near what the two rules above give in the UN's life tables.
double under_five_ax(double mx) { return std::min(0.55 + 12.0 * mx, 1.15); }

// `log_ratio(after, before)` is the log of the one group's rate over the other's.
template <typename LogRatio>
double greville_ax(const Mortality& groups, Values mx, int group, const LogRatio& log_ratio) {
  const int before = std::max(group - 1, 0);
  const int after = group + 1;
  const double width = groups.width[group];
  const double width_after = after + 1 < groups.size() ? groups.width[after] : width;
  const double years_apart =
      groups.age[after] - groups.age[before] + 0.5 * (width_after - groups.width[before]);
  const bool measurable = mx[before] > 0.0 && mx[after] > 0.0 && groups.age[before] > 0.0;
  const double slope = measurable ? log_ratio(after, before) / years_apart : kGompertzSlope;
  return 0.5 * width - width * width / 12.0 * (mx[group] - slope);
}

double young_ax(const Mortality& groups, Values mx, int group) {
  const double age = groups.age[group];
  const double width = groups.width[group];
  if (age == 0.0 && width == 1.0) return infant_ax(mx[0], groups.sex);
  if (age == 0.0 && width == 5.0) return under_five_ax(mx[0]);
  if (age == 1.0 && width == 4.0) return child_ax(group > 0 ? mx[0] : 0.0, groups.sex);
  return 0.5 * width;
}

template <typename LogRatio>
double possible_ax(const Mortality& groups, Values mx, int group, const LogRatio& log_ratio) {
  const double width = groups.width[group];
  const double ax = groups.age[group] < 15.0 ? young_ax(groups, mx, group)
                    : width == 1.0           ? 0.5
                                             : greville_ax(groups, mx, group, log_ratio);
  const bool possible =
      ax > 0.0 && ax < width && ax * mx[group] < 1.0 && width * mx[group] <= kGrevilleLimit;
  return possible ? ax : constant_hazard_ax(mx[group], width);
}

template <typename AxOf>
double years_to_live(Values widths, Values mx, const AxOf& ax_of) {
  double later = 1.0 / mx.back();
  for (int i = mx.size() - 2; i >= 0; --i) {
    const double years = widths[i] / (1.0 + (widths[i] - ax_of(i)) * mx[i]);
    later = years + (1.0 - std::min(1.0, mx[i] * years)) * later;
  }
  return later;
}

}  // namespace

double conventional_ax(const Mortality& groups, Values mx, int group) {
  return possible_ax(groups, mx, group,
                     [mx](int after, int before) { return std::log(mx[after] / mx[before]); });
}

double constant_hazard_ax(double mx, double width) {
  const double hazard = mx * width;
  return width * (hazard < 1e-4 ? 0.5 - hazard / 12.0 : 1.0 / hazard - 1.0 / std::expm1(hazard));
}

double life_expectancy(const Mortality& groups, Values mx) {
  return years_to_live(groups.width, mx, [&](int i) { return conventional_ax(groups, mx, i); });
}

double life_expectancy(const Mortality& groups, Values mx, Values log_mx) {
  const auto log_ratio = [log_mx](int after, int before) { return log_mx[after] - log_mx[before]; };
  return years_to_live(groups.width, mx,
                       [&](int i) { return possible_ax(groups, mx, i, log_ratio); });
}

}  // namespace fertilis
