#ifndef FERTILIS_PROJECTION_ASSUMPTIONS_H
#define FERTILIS_PROJECTION_ASSUMPTIONS_H

#include <array>
#include <list>
#include <vector>

#include "core/projection/assumptions.h"
#include "projection_inputs.h"

// From R's inputs to the Assumptions of each step.
namespace fertilis {

// Migration, moves, the target and the control of all projections, beside their rates.
class AssumptionInputs {
 public:
  AssumptionInputs(const Rcpp::List& inputs, int threads);
  const Projections& projections() const { return rates_.projections(); }
  const InputSeries& target_series() const { return target_.series(); }
  const InputSeries& control_series() const { return control_[0].series(); }

  // The parts that a projection's people move to, numbered from 1.
  Span<const int> destinations(int projection) const;

 private:
  friend class ProjectionAssumptions;

  struct MigrationInput {
    MigrationKind kind;
    std::array<InputPaths, 2> paths;
    Values share;
  };

  // A path of moves has a stretch for each destination: the newborn's share, then the rates by age
  // of each sex, then the probabilities. It leaves out what the table does not have.
  struct MovesLayout {
    explicit MovesLayout(const Rcpp::List& moves);
    int rate_at(int sex, int groups) const { return 1 + (sexes > 1 ? sex : 0) * groups; }
    int probability_at(int sex, int groups) const {
      return rate_at(sex, groups) + (rates ? sexes * groups : 0);
    }
    int stretch(int groups) const { return 1 + (int{rates} + int{probabilities}) * sexes * groups; }

    int sexes;
    bool rates;
    bool probabilities;
  };

  InputPaths moves_paths(const Rcpp::List& moves, int threads) const;

  RateInputs rates_;
  std::vector<MigrationInput> migration_;
  MovesLayout moves_layout_;
  InputPaths moves_;
  Span<const int> destination_offsets_;
  Span<const int> destinations_;
  InputPaths target_;
  Span<const int> target_measure_;
  Values target_reach_;
  std::array<InputPaths, 2> control_;
};

// Those of one projection.
class ProjectionAssumptions {
 public:
  ProjectionAssumptions(const AssumptionInputs& inputs, int projection);
  Status status() const;
  VitalRates first_rates() const { return rates_.at(0); }

  // Call it for each step in turn, with the same `assumed`, whose moves have their destinations.
  void set(int step, Assumptions& assumed) const;

 private:
  void set_migration(int step, std::vector<Migration>& migration) const;
  void set_moves(int step, std::vector<Move>& moves) const;
  Target target_at(int step) const;

  const AssumptionInputs& inputs_;
  int projection_;
  LexisGrid grid_;
  Values target_years_;
  ProjectionRates rates_;
  std::list<FollowedPath> migration_;  // The women's and the men's of each input in turn.
  FollowedPath moves_;
  FollowedPath target_;
  std::array<FollowedPath, 2> control_;
};

}  // namespace fertilis

#endif
