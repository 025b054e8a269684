#include "core/mortality/log_quadratic.h"

#include <array>
#include <cmath>
#include <limits>

#include "core/numeric/find_root.h"

namespace fertilis {
namespace {

struct Coefficients {
  double a;
  double b;
  double c;
  double v;
};

// Wilmoth and others (2012), Population Studies 66(1), 1-28. Ages 1-4 have none of their own.
constexpr std::array<std::array<Coefficients, kModelGroups>, 3> kCoefficients{{
    // female
    {{
        {-0.661863, 0.768375, -0.027653, 0.000000},   // 0
        {0.000000, 0.000000, 0.000000, 0.000000},     // 1
        {-2.560800, 1.793730, 0.108217, 0.278808},    // 5
        {-3.243488, 1.665262, 0.108767, 0.342304},    // 10
        {-3.109929, 1.579731, 0.114700, 0.400651},    // 15
        {-2.978885, 1.505335, 0.101141, 0.413296},    // 20
        {-3.018507, 1.372931, 0.081536, 0.388381},    // 25
        {-3.020073, 1.287858, 0.077807, 0.339110},    // 30
        {-3.148739, 1.107097, 0.063719, 0.282882},    // 35
        {-3.268999, 0.933945, 0.053265, 0.224622},    // 40
        {-3.520218, 0.664238, 0.028941, 0.177428},    // 45
        {-3.407639, 0.555552, 0.020826, 0.142886},    // 50
        {-3.258670, 0.446084, 0.010136, 0.118995},    // 55
        {-2.890729, 0.398832, 0.004164, 0.080655},    // 60
        {-2.660826, 0.259053, -0.013455, 0.057118},   // 65
        {-2.294916, 0.175935, -0.022857, 0.029455},   // 70
        {-2.041413, 0.048080, -0.035373, 0.011447},   // 75
        {-1.730800, -0.006398, -0.034717, 0.003259},  // 80
        {-1.447309, -0.053074, -0.032731, 0.003971},  // 85
        {-1.158218, -0.061651, -0.025930, 0.000000},  // 90
        {-0.865460, -0.059826, -0.019809, 0.000000},  // 95
        {-0.629413, -0.051294, -0.013442, 0.000000},  // 100
        {-0.428180, -0.034109, -0.007483, 0.000000},  // 105
        {-0.296638, -0.022904, -0.004068, 0.000000},  // 110
    }},
    // male
    {{
        {-0.510107, 0.816432, -0.024515, 0.000000},   // 0
        {0.000000, 0.000000, 0.000000, 0.000000},     // 1
        {-3.043540, 1.526982, 0.081660, 0.171998},    // 5
        {-3.955432, 1.238959, 0.063850, 0.168263},    // 10
        {-3.937401, 1.042480, 0.074951, 0.216109},    // 15
        {-3.416499, 1.165062, 0.094548, 0.302175},    // 20
        {-3.423661, 1.144385, 0.090473, 0.362364},    // 25
        {-3.443845, 1.068243, 0.081432, 0.384827},    // 30
        {-3.419776, 0.962048, 0.071416, 0.377948},    // 35
        {-3.382858, 0.833685, 0.060863, 0.352974},    // 40
        {-3.445565, 0.603888, 0.036250, 0.306022},    // 45
        {-3.421684, 0.400074, 0.013837, 0.256351},    // 50
        {-3.414404, 0.176036, -0.012810, 0.201669},   // 55
        {-3.140207, 0.092088, -0.021644, 0.161609},   // 60
        {-2.856547, 0.021731, -0.028270, 0.121574},   // 65
        {-2.411387, 0.038758, -0.023490, 0.086448},   // 70
        {-2.041148, 0.009261, -0.025241, 0.053668},   // 75
        {-1.645602, 0.008493, -0.022110, 0.031573},   // 80
        {-1.320278, -0.018344, -0.021863, 0.006120},  // 85
        {-1.036834, -0.031424, -0.018398, 0.000000},  // 90
        {-0.731049, -0.016988, -0.013273, 0.000000},  // 95
        {-0.502445, -0.008093, -0.008628, 0.000000},  // 100
        {-0.327491, 0.000060, -0.004760, 0.000000},   // 105
        {-0.221176, 0.002808, -0.002650, 0.000000},   // 110
    }},
    // total
    {{
        {-0.588350, 0.789361, -0.026602, 0.000000},   // 0
        {0.000000, 0.000000, 0.000000, 0.000000},     // 1
        {-2.836242, 1.635304, 0.091907, 0.230358},    // 5
        {-3.641785, 1.417155, 0.082144, 0.240276},    // 10
        {-3.617127, 1.249214, 0.090873, 0.284943},    // 15
        {-3.281842, 1.276471, 0.096414, 0.350775},    // 20
        {-3.262749, 1.233454, 0.088534, 0.384159},    // 25
        {-3.263029, 1.162639, 0.081783, 0.383160},    // 30
        {-3.287010, 1.039108, 0.071471, 0.356414},    // 35
        {-3.329905, 0.887793, 0.060467, 0.315034},    // 40
        {-3.483663, 0.637341, 0.035343, 0.261023},    // 45
        {-3.419764, 0.480025, 0.019867, 0.211220},    // 50
        {-3.347681, 0.311951, 0.000870, 0.161618},    // 55
        {-3.013142, 0.260054, -0.004873, 0.118101},   // 60
        {-2.747703, 0.161478, -0.017126, 0.082682},   // 65
        {-2.331392, 0.134473, -0.019736, 0.052355},   // 70
        {-2.024465, 0.047734, -0.029156, 0.029177},   // 75
        {-1.686810, 0.008474, -0.029279, 0.018847},   // 80
        {-1.401842, -0.041248, -0.029915, 0.006221},  // 85
        {-1.125048, -0.058025, -0.025304, 0.000000},  // 90
        {-0.836946, -0.054192, -0.019491, 0.000000},  // 95
        {-0.604226, -0.044852, -0.013225, 0.000000},  // 100
        {-0.407128, -0.028034, -0.007285, 0.000000},  // 105
        {-0.284384, -0.019184, -0.003999, 0.000000},  // 110
    }},
}};

constexpr std::array<double, kModelGroups> kAges{0,  1,  5,  10, 15, 20, 25, 30, 35, 40,  45,  50,
                                                 55, 60, 65, 70, 75, 80, 85, 90, 95, 100, 105, 110};
constexpr std::array<double, kModelGroups> kWidths{
    1, 4, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5,
    5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, std::numeric_limits<double>::infinity()};
constexpr int kGroupAt15 = 4;
constexpr int kGroupAt60 = 13;

// Where the model gives a table at all, and where that table is like those of real populations.
constexpr double kLowestQ5 = 1e-4;
constexpr double kHighestQ5 = 0.8;
constexpr double kLargestK = 20.0;
constexpr double kLowestUsualQ5 = 5e-4;
constexpr double kHighestUsualQ5 = 0.6;
constexpr double kLargestUsualK = 6.0;

constexpr double kTolerance = 1e-9;

double chance_of_dying(const Mortality& groups, Values mx, int i) {
  const double width = groups.width[i];
  return width * mx[i] / (1.0 + (width - conventional_ax(groups, mx, i)) * mx[i]);
}

void write_rates(const Mortality& groups, double h, double k, Output mx) {
  const auto& coefficients = kCoefficients[static_cast<int>(groups.sex)];
  for (int i = 0; i < kModelGroups; ++i) {
    const auto [a, b, c, v] = coefficients[i];
    mx[i] = std::exp(a + b * h + c * h * h + v * k);
  }
  // Ages 1-4 have the deaths before age 5 that infants leave.
  const double chance = 1.0 - (1.0 - std::exp(h)) / (1.0 - chance_of_dying(groups, mx, 0));
  mx[1] = chance / 4.0;
  mx[1] = chance / (4.0 - (4.0 - conventional_ax(groups, mx, 1)) * chance);
}

double adult_chance(const Mortality& groups, Values mx) {
  double survival = 1.0;
  for (int i = kGroupAt15; i < kGroupAt60; ++i) survival *= 1.0 - chance_of_dying(groups, mx, i);
  return 1.0 - survival;
}

}  // namespace

Mortality model_groups(Sex sex) { return rates_alone(sex, kAges, kWidths, {}); }

Status log_quadratic_rates(Sex sex, const MortalityLevels& levels, Output mx) {
  const int given = known(levels.q5) + known(levels.q15_45) + known(levels.e0);
  if (given == 0) return Status::missing;
  if (levels.q5 < kLowestQ5 || levels.q5 > kHighestQ5) return Status::infeasible;
  const Mortality groups = model_groups(sex);
  // Both gaps rise with mortality.
  const auto adult_gap = [&] { return std::log(adult_chance(groups, mx) / levels.q15_45); };
  const auto e0_gap = [&] { return 0.1 * (levels.e0 - life_expectancy(groups, mx)); };
  const auto gap_for_k = [&] { return known(levels.q15_45) ? adult_gap() : e0_gap(); };
  const auto gap_for_h = [&] { return known(levels.e0) ? e0_gap() : adult_gap(); };

  double k = 0.0;
  const auto rates_at = [&](double h) {
    const auto by_k = [&](double tried) {
      write_rates(groups, h, tried, mx);
      return gap_for_k();
    };
    if (given > 1) k = find_root(by_k, {-kLargestK, kLargestK, 0.0, 0.2, kTolerance}).at;
    write_rates(groups, h, k, mx);
  };
  const auto by_h = [&](double tried) {
    rates_at(tried);
    return gap_for_h();
  };
  const RootSearch search{std::log(kLowestQ5), std::log(kHighestQ5), -3.0, 0.8, 10.0 * kTolerance};
  const double h = known(levels.q5) ? std::log(levels.q5) : find_root(by_h, search).at;
  rates_at(h);

  // The conventions for ax have small steps, inside which no rates meet the tolerance.
  constexpr double kLargestStep = 1e-4;
  const bool met = (given == 1 || std::abs(gap_for_k()) < kLargestStep) &&
                   (known(levels.q5) || std::abs(gap_for_h()) < kLargestStep);
  if (!met) return Status::infeasible;
  const bool usual = std::abs(k) <= kLargestUsualK && h >= std::log(kLowestUsualQ5) &&
                     h <= std::log(kHighestUsualQ5);
  return usual ? Status::ok : Status::on_bound;
}

}  // namespace fertilis
