#ifndef FERTILIS_CORE_MODELS_COALE_TRUSSELL_INTERPOLATE_H
#define FERTILIS_CORE_MODELS_COALE_TRUSSELL_INTERPOLATE_H

#include <array>

#include "core/numeric/span.h"
#include "core/numeric/status.h"

// Coale and Trussell's way to match a mean, an SD and R1 with three of their tabulated schedules.
namespace fertilis {

// Whole mean ages, SDs in half years, and the R1 of each schedule.
struct TabulatedMoments {
  Values mean_age;
  Values sd_age;
  Values r1;
};

// In the order of the paper's positions: a corner, its neighbour in mean age, and that in SD.
struct Interpolation {
  Status status = Status::infeasible;
  std::array<int, 3> rows{};
  std::array<double, 3> weights{};
};

// Infeasible where no three schedules surround the mean and SD; not_converged where R1 is missed.
Interpolation interpolate_tables(const TabulatedMoments& tables, double mean_age, double sd_age,
                                 double r1);

}  // namespace fertilis

#endif
