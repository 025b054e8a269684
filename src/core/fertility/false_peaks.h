#ifndef FERTILIS_CORE_FERTILITY_FALSE_PEAKS_H
#define FERTILIS_CORE_FERTILITY_FALSE_PEAKS_H

#include "core/fertility/schedule.h"

namespace fertilis {

// Levels out the peaks of `single_years` that the groups do not have. Each group keeps its mean,
// and a curve without such a peak is left as it is.
void level_false_peaks(const Schedule& schedule, Output single_years);

}  // namespace fertilis

#endif
