#ifndef FERTILIS_CORE_PROJECTION_PROJECTION_H
#define FERTILIS_CORE_PROJECTION_PROJECTION_H

#include <vector>

#include "core/projection/assumptions.h"
#include "core/projection/fertility_target.h"
#include "core/projection/population.h"

// The cohort-component method: the life table's step of Preston, Heuveline and Guillot (2001,
// chapter 6), and the step by age reached that statistical offices take.
namespace fertilis {

// One population, or several with the same ages and sexes that are taken through time together.
class Projection {
 public:
  explicit Projection(const Method& method) : method_(method) {}

  // `men` is empty where there are women alone. Populations are numbered in the order of adding.
  void add_population(Values women, Values men);

  // These populations meet one fertility target, or add up to one control.
  void add_target(std::vector<int> parts);
  void add_control(std::vector<int> parts);

  // Takes one step, with the assumptions of each population.
  void advance(Span<const Assumptions> assumed);

  const Population& operator[](int number) const { return populations_[number]; }

 private:
  // These are defined inline: a step is so short that calls through a shared library show in it.
  void begin_step(Span<const Assumptions> assumed);
  void take_closed_step(Span<const Assumptions> assumed);
  void take_life_table_step(Span<const Assumptions> assumed);
  void take_offices_step(Span<const Assumptions> assumed);
  void add_births(Span<const Assumptions> assumed);
  void follow_newborn(Span<const Assumptions> assumed);
  bool settle_crude_rates(Span<const Assumptions> assumed);
  void end_step();

  // The events, each for all populations.
  void form_cohorts();
  void move_at_start(Span<const Assumptions> assumed, Ages ages);
  void move_at_end(Span<const Assumptions> assumed, Ages ages);
  void migrate_by_count(Ages ages, double part);
  void grow_older();
  void die(Span<const Assumptions> assumed, Ages ages);
  void count_women_at_start(Span<const Assumptions> assumed);
  void count_women_at_end(Span<const Assumptions> assumed);

  Method method_;
  std::vector<Population> populations_;
  std::vector<FertilityTarget> targets_;
  std::vector<std::vector<int>> controls_;
  bool first_step_ = true;
  bool open_ = false;  // To migration.
  bool has_rates_ = false;
  bool keeps_accounts_ = false;
};

}  // namespace fertilis

#endif
