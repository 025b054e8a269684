#ifndef FERTILIS_CORE_NUMERIC_QUANTILES_H
#define FERTILIS_CORE_NUMERIC_QUANTILES_H

#include "core/numeric/span.h"

namespace fertilis {

// Definition 7 of Hyndman and Fan (1996), at rising `probs`. Reorders `sample`, which has no
// missing value.
void sample_quantiles(Output sample, Values probs, Output quantiles);

// Reorders `sample` likewise.
double median(Output sample);

}  // namespace fertilis

#endif
