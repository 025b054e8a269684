#ifndef FERTILIS_CORE_FERTILITY_SCHEDULE_SUMMARY_H
#define FERTILIS_CORE_FERTILITY_SCHEDULE_SUMMARY_H

#include "core/fertility/schedule.h"

namespace fertilis {

// The summary rows of Coale and Trussell's Appendix B, and Sivamurthy's shares p1 and p3.
struct ScheduleSummary {
  double tfr;
  double mean_age;
  double sd_age;
  double median_age;
  double skewness;
  double r1;
  double par1;
  double par2;
  double p1;
  double p3;
};

ScheduleSummary summarise_schedule(const Schedule& schedule);

// Mean children ever born to women spread evenly between two exact ages.
double mean_parity(const Schedule& schedule, double from_age, double to_age);

}  // namespace fertilis

#endif
