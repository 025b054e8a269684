#ifndef FERTILIS_CORE_MODELS_COALE_MCNEIL_H
#define FERTILIS_CORE_MODELS_COALE_MCNEIL_H

#include "core/numeric/span.h"

// Coale and McNeil's (1972) standard schedule of first marriages, at x = (age - a0) / k.
namespace fertilis {

struct Nuptiality {
  double first_marriages;  // The density g.
  double ever_married;     // G, its integral from 0.
  double years_married;    // The integral of G from 0.
};

// From the closed form in the incomplete gamma function.
Nuptiality standard_nuptiality(double x);

// The same from a table, many times faster, with years_married within 1e-11.
Nuptiality tabulated_nuptiality(double x);

// Two of its parts at x = (years_since_start + i) * pace, for each place i of the outputs.
void tabulated_nuptiality(double years_since_start, double pace, Output ever_married,
                          Output years_married);

}  // namespace fertilis

#endif
