#ifndef FERTILIS_CORE_MODELS_GOMPERTZ_STANDARD_H
#define FERTILIS_CORE_MODELS_GOMPERTZ_STANDARD_H

#include <cmath>

// The standard of Brass's relational Gompertz model, in which the share of total fertility reached
// by age x is from_gompit(alpha + beta * standard_gompit(x)).
namespace fertilis {

inline double gompit(double share) { return -std::log(-std::log(share)); }

inline double from_gompit(double value) { return std::exp(-std::exp(-value)); }

// Booth's standard at any exact age: finite, strictly rising and with a continuous slope. It is
// tabulated from 11 to 49, and goes on in straight lines beyond.
double standard_gompit(double exact_age);

}  // namespace fertilis

#endif
