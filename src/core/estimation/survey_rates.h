#ifndef FERTILIS_CORE_ESTIMATION_SURVEY_RATES_H
#define FERTILIS_CORE_ESTIMATION_SURVEY_RATES_H

#include <algorithm>
#include <vector>

#include "core/estimation/sampling_error.h"
#include "core/numeric/status.h"

// Fertility rates from the birth histories of a sample of women. Dates are numbers of months.
namespace fertilis {

// A value for each woman, unless said otherwise.
struct BirthHistories {
  Span<const int> born;
  Span<const int> first_month;  // Her window, with both ends in it.
  Span<const int> last_month;
  Span<const int> birth_offsets;    // Her births are from this place in birth_dates to the next.
  Span<const int> birth_dates;      // Rising for each woman.
  Span<const int> unlisted_births;  // Earlier births, which count towards order alone.
  Values weight;
  Values all_women;  // The women of her age for each one ever married; 1 where all were asked.
  Span<const int> cluster;
  Span<const int> stratum;              // From 0.
  Span<const int> clusters_in_stratum;  // For each stratum, in the whole sample.
};

struct SurveyPlan {
  int first_age = 15;
  int end_age = 50;
  int width = 5;
  int gfr_first_age = 15;
  int gfr_end_age = 45;
  int orders = 1;            // The last is open, so one order is all births.
  bool conditional = false;  // Exposure is that of the parity before each order.
  ErrorMethod errors = ErrorMethod::linearised;

  int groups() const { return (end_age - first_age + width - 1) / width; }
  int age_of(int group) const { return first_age + group * width; }
  int width_of(int group) const { return std::min(width, end_age - age_of(group)); }
};

struct Estimate {
  double value = kUndefined;
  double error = kUndefined;
};

// The rates of one birth order.
struct SurveyRates {
  std::vector<Tally> tallies;  // By age group, weighted, with exposure in years.
  std::vector<Estimate> by_age;
  Estimate tfr;
  Estimate gfr;
  double mean_age = kUndefined;
};

// `women` lists one subgroup, sorted by stratum and cluster. A rate with no exposure is undefined.
std::vector<SurveyRates> survey_rates(const BirthHistories& histories, Span<const int> women,
                                      const SurveyPlan& plan);

}  // namespace fertilis

#endif
