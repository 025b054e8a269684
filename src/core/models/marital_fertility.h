#ifndef FERTILIS_CORE_MODELS_MARITAL_FERTILITY_H
#define FERTILIS_CORE_MODELS_MARITAL_FERTILITY_H

#include <array>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"

// Marital fertility as level * n(age) * exp(m * v(age)): natural fertility, and a departure from
// it.
namespace fertilis {

// Coale and Trussell (1974), Appendix A: single years from 12 to 49.
inline constexpr int kFirstMaritalAge = 12;
inline constexpr int kMaritalYears = 38;
inline constexpr std::array<double, kMaritalYears> kNaturalFertility = {
    0.175, 0.225, 0.275, 0.325, 0.375, 0.421, 0.460, 0.475, 0.477, 0.475, 0.470, 0.465, 0.460,
    0.455, 0.449, 0.442, 0.435, 0.428, 0.420, 0.410, 0.400, 0.389, 0.375, 0.360, 0.343, 0.325,
    0.305, 0.280, 0.247, 0.207, 0.167, 0.126, 0.087, 0.055, 0.035, 0.021, 0.011, 0.003};
inline constexpr std::array<double, kMaritalYears> kControlPattern = {
    0.0,   0.0,   0.0,   0.0,   0.0,   0.0,   0.0,   0.0,   -0.004, -0.03, -0.06, -0.10, -0.15,
    -0.20, -0.25, -0.31, -0.37, -0.44, -0.52, -0.60, -0.68, -0.76,  -0.83, -0.90, -0.97, -1.04,
    -1.11, -1.18, -1.25, -1.32, -1.39, -1.46, -1.53, -1.59, -1.64,  -1.67, -1.69, -1.70};

struct MaritalStandard {
  double natural;
  double control;
};

// For a single year from 12 to 49 or a five-year group from 20-24 to 45-49; else undefined.
MaritalStandard marital_standard(double age, double width);

struct MaritalFit {
  Status status = Status::infeasible;
  double level = kUndefined;
  double m = kUndefined;
  double level_se = kUndefined;
  double m_se = kUndefined;
};

// Both use the groups from age 20 to 49. Births are rate * exposure.
MaritalFit fit_marital_poisson(const Schedule& schedule, Values exposure);
MaritalFit fit_marital_logs(const Schedule& schedule);

}  // namespace fertilis

#endif
