#ifndef FERTILIS_CORE_FERTILITY_PC_MODEL_H
#define FERTILIS_CORE_FERTILITY_PC_MODEL_H

#include <array>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"

// The principal components model of Sivamurthy and Sivamurthy (2009).
namespace fertilis {

struct PcBasis {
  Values age;
  Values width;
  Values mean;
  Values sd;
  Values loadings;  // Component by component.
  bool log;         // Whether it describes the logarithms of the rates.

  int ages() const { return age.size(); }
  int components() const { return loadings.size() / ages(); }
  Values loading(int component) const { return loadings.slice(component * ages(), ages()); }
};

// Births per woman below age 25, from 25 to 34, and from 35.
using PartialSums = std::array<double, 3>;

PartialSums partial_sums(double tfr, double p1, double p3);
PartialSums partial_sums(const Schedule& schedule);

// The paper's equation 3, which can be negative.
void pc_rates(const PcBasis& basis, Values scores, Output rates);

// The scores whose rates have these sums; with more than three components, the smallest such.
Status solve_partial_sums(const PcBasis& basis, const PartialSums& sums, Output scores);

// The scores whose rates, averaged over the schedule's groups, are nearest to it. Each group
// counts by its width.
Status fit_pc_least_squares(const PcBasis& basis, const Schedule& schedule, Output scores);

// Makes negative rates zero and scales the others of their span of ages to its sum, which is not
// negative. Returns whether there was a negative rate.
bool impose_partial_sums(const PcBasis& basis, const PartialSums& sums, Output rates);

// The same with the rates' own sums. A span whose sum is negative becomes zero at the cost of the
// others, so that the total stays.
Status remove_negative_rates(const PcBasis& basis, Output rates);

}  // namespace fertilis

#endif
