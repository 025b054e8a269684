#ifndef FERTILIS_CORE_FERTILITY_MONOTONE_SPLINE_H
#define FERTILIS_CORE_FERTILITY_MONOTONE_SPLINE_H

#include "core/fertility/schedule.h"

namespace fertilis {

// Single-year rates as the differences of a cubic spline through cumulative fertility, with the
// end conditions of Forsythe, Malcolm and Moler (1977) and the slope limits of Hyman (1983).
void graduate_monotone(const Schedule& schedule, Output single_years);

}  // namespace fertilis

#endif
