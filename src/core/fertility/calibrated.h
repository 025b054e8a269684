#ifndef FERTILIS_CORE_FERTILITY_CALIBRATED_H
#define FERTILIS_CORE_FERTILITY_CALIBRATED_H

#include "core/fertility/schedule.h"

namespace fertilis {

// The single-year rates that real schedules lead one to expect, given the groups' means, which are
// kept. Groups unlike those of any real schedule get the monotone spline instead. There is no
// search that could fail: every schedule takes the same few steps.
void graduate_calibrated(const Schedule& schedule, Output single_years);

}  // namespace fertilis

#endif
