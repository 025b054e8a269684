#ifndef FERTILIS_CORE_COALE_MCNEIL_H
#define FERTILIS_CORE_COALE_MCNEIL_H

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

}  // namespace fertilis

#endif
