#ifndef FERTILIS_PROJECTION_OUTPUTS_H
#define FERTILIS_PROJECTION_OUTPUTS_H

#include <string>
#include <vector>

#include "core/projection/population.h"
#include "projection_inputs.h"

// The tables that a projection can give. Each has its column `names`, of which the first `labels`
// say what a row is about. label() writes those, and record() the population after `done` steps.
namespace fertilis {

struct PopulationOutput {
  enum Column : int { year, sex, age, width, population };
  static constexpr int labels = population;

  std::vector<std::string> names() const { return {"year", "sex", "age", "width", "population"}; }
  double rows(const LexisGrid& grid, int sexes) const {
    return (grid.steps + 1.0) * sexes * grid.shown_groups;
  }
  void label(const ResultRows& rows, const LexisGrid& grid, int sexes) const;
  void record(const ResultRows& rows, const LexisGrid& grid, int done, const Population& now) const;
};

struct ComponentsOutput {
  enum Column : int { year, sex, age, width, births, deaths };
  static constexpr int labels = births;

  std::vector<std::string> names() const;
  double rows(const LexisGrid& grid, int sexes) const {
    return 1.0 * grid.steps * sexes * grid.shown_groups;
  }
  void label(const ResultRows& rows, const LexisGrid& grid, int sexes) const {
    PopulationOutput().label(rows, grid, sexes);
  }
  void record(const ResultRows& rows, const LexisGrid& grid, int done, const Population& now) const;
};

struct SummaryOutput {
  enum Column : int { year, population, share_0_14, share_15_64, share_65_plus, births };
  static constexpr int labels = population;

  std::vector<std::string> names() const;
  double rows(const LexisGrid& grid, int) const { return grid.steps + 1.0; }
  void label(const ResultRows& rows, const LexisGrid& grid, int sexes) const;
  void record(const ResultRows& rows, const LexisGrid& grid, int done, const Population& now) const;

  bool controlled = false;  // Adds a last column, the adjustment.
};

}  // namespace fertilis

#endif
