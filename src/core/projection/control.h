#ifndef FERTILIS_CORE_PROJECTION_CONTROL_H
#define FERTILIS_CORE_PROJECTION_CONTROL_H

#include <array>

#include "core/numeric/status.h"
#include "core/projection/population.h"

namespace fertilis {

// Scales the `parts` so that they add up to the control, which is as in Assumptions. Where they
// have nobody of some age and sex, the control's people are shared in proportion to their sizes.
void scale_to_control(Span<Population> populations, Span<const int> parts,
                      const std::array<Values, 2>& control);

// A control's counts, which start at the given ages, in the cells of a zeroed output.
Status control_on_grid(Values age, Values counts, int step, Output cells);

}  // namespace fertilis

#endif
