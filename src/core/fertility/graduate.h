#ifndef FERTILIS_CORE_FERTILITY_GRADUATE_H
#define FERTILIS_CORE_FERTILITY_GRADUATE_H

#include <string_view>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"

namespace fertilis {

enum class Graduation { calibrated, monotone, linear, loglinear, uniform };

Graduation graduation_named(std::string_view name);

// Writes schedule.years() single-year rates. Rates already in single years come back unchanged.
Status graduate(const Schedule& schedule, Graduation method, Output single_years);

}  // namespace fertilis

#endif
