#include "projection_assumptions.h"

#include <algorithm>
#include <cmath>

#include "core/projection/age_grid.h"
#include "core/projection/control.h"

namespace fertilis {
namespace {

// Counts have no more cells than their own ages or the result need. The step splits the last.
int cells_of_counts(const Schedules& counts, const Series& series, const LexisGrid& grid) {
  int cells = grid.shown_groups;
  for (const int block : series.blocks) {
    const double width = counts[block].width.back();
    const double open_age = counts[block].age.back() + (std::isinf(width) ? 0.0 : width);
    cells = std::max(cells, static_cast<int>(std::ceil(open_age / grid.step)) + 1);
  }
  return std::min(cells, grid.groups);
}

Status rates_on_grid(const Schedule& rates, int step, Output cells) {
  for (int i = 0; i < rates.size(); ++i) {
    add_rate_on_grid(rates.age[i], rates.width[i], rates.rate[i], step, cells);
  }
  return has_missing(rates.rate) ? Status::missing : Status::ok;
}

InputPaths migration_paths(const Rcpp::List& input, MigrationKind kind, const char* sex,
                           const Projections& projections, int threads) {
  if (input.containsElementNamed("values")) return number_paths(input, sex, projections, threads);
  const Schedules tables(list_in(input, "blocks"), Rcpp::as<std::string>(input["measure"]));
  const auto build = [=](const Series& series, const LexisGrid& grid, RatePath& path) {
    const bool counts = kind < MigrationKind::net_rate;
    const int size = counts ? cells_of_counts(tables, series, grid) : grid.groups;
    path.build(series, grid, size, [&](int block, Output cells) {
      const Schedule table = tables[block];
      return counts ? counts_on_grid(table.age, table.width, table.rate, grid.step, cells)
                    : rates_on_grid(table, grid.step, cells);
    });
  };
  return {InputSeries(input, sex), projections, build, threads};
}

// A control is the count at the moment when a step ends.
InputPaths control_paths(const Rcpp::List& input, const char* sex, const Projections& projections,
                         int threads) {
  const InputSeries followed(input, sex);
  if (followed.empty()) return {followed, projections, {}, threads};
  const Schedules counts(list_in(input, "blocks"), "population");
  const auto build = [=](const Series& series, LexisGrid grid, RatePath& path) {
    grid.from += grid.step;
    grid.frozen = true;
    path.build(series, grid, grid.groups, [&](int block, Output cells) {
      return control_on_grid(counts[block].age, counts[block].rate, grid.step, cells);
    });
  };
  return {followed, projections, build, threads};
}

}  // namespace

AssumptionInputs::MovesLayout::MovesLayout(const Rcpp::List& moves) {
  const Rcpp::List columns = list_in(list_in(moves, "blocks"), "columns");
  sexes = columns.containsElementNamed("sex") ? 2 : 1;
  rates = columns.containsElementNamed("rate");
  probabilities = columns.containsElementNamed("probability");
}

// A block holds the moves from one origin in one year, with a row for each destination, sex and
// age.
InputPaths AssumptionInputs::moves_paths(const Rcpp::List& moves, int threads) const {
  const Rcpp::List blocks = list_in(moves, "blocks");
  const Rcpp::List columns = list_in(blocks, "columns");
  const Span<const int> offsets = integers_in(blocks, "offsets");
  const Span<const int> destination_counts = integers_in(blocks, "destination_counts");
  const Span<const int> destination = integers_in(columns, "destination");
  const Span<const int> sex = integers_in(columns, "sex");
  const Values age = doubles_in(columns, "age");
  const Values width = doubles_in(columns, "width");
  const Values rate = doubles_in(columns, "rate");
  const Values probability = doubles_in(columns, "probability");
  const Values newborn_share = doubles_in(columns, "newborn_share");
  const MovesLayout layout = moves_layout_;
  const auto build = [=](const Series& series, const LexisGrid& grid, RatePath& path) {
    const int stretch = layout.stretch(grid.groups);
    const int size = stretch * destination_counts[series.blocks[0]];
    path.build(series, grid, size, [&](int block, Output values) {
      for (int row = offsets[block]; row < offsets[block + 1]; ++row) {
        const Output own = values.slice(stretch * (destination[row] - 1), stretch);
        const int of_sex = sex.empty() ? 0 : sex[row] - 1;
        const auto add = [&](Values column, int at) {
          if (column.empty()) return;
          add_rate_on_grid(age[row], width[row], column[row], grid.step,
                           own.slice(at, grid.groups));
        };
        add(rate, layout.rate_at(of_sex, grid.groups));
        add(probability, layout.probability_at(of_sex, grid.groups));
        if (!newborn_share.empty()) own[0] = std::max(own[0], newborn_share[row]);
      }
      return has_missing(values) ? Status::missing : Status::ok;
    });
  };
  return {InputSeries(moves, "female"), projections(), build, threads};
}

AssumptionInputs::AssumptionInputs(const Rcpp::List& inputs, int threads)
    : rates_(inputs, threads),
      moves_layout_(list_in(inputs, "moves")),
      moves_(moves_paths(list_in(inputs, "moves"), threads)),
      destination_offsets_(integers_in(list_in(inputs, "moves"), "destination_offsets")),
      destinations_(integers_in(list_in(inputs, "moves"), "destinations")),
      target_(number_paths(list_in(inputs, "target"), "female", projections(), threads)),
      target_measure_(integers_in(list_in(inputs, "target"), "measure")),
      target_reach_(doubles_in(list_in(inputs, "target"), "reach")),
      control_{control_paths(list_in(inputs, "control"), "female", projections(), threads),
               control_paths(list_in(inputs, "control"), "male", projections(), threads)} {
  for (SEXP element : list_in(inputs, "migration")) {
    const Rcpp::List input(element);
    const auto kind = static_cast<MigrationKind>(integers_in(input, "kind")[0] - 1);
    migration_.push_back({kind,
                          {migration_paths(input, kind, "female", projections(), threads),
                           migration_paths(input, kind, "male", projections(), threads)},
                          doubles_in(input, "share")});
  }
}

Span<const int> AssumptionInputs::destinations(int projection) const {
  if (moves_.empty()) return {};
  const int first = destination_offsets_[moves_.series().number(projection)];
  const int end = destination_offsets_[moves_.series().number(projection) + 1];
  return destinations_.slice(first, end - first);
}

ProjectionAssumptions::ProjectionAssumptions(const AssumptionInputs& inputs, int projection)
    : inputs_(inputs),
      projection_(projection),
      grid_(inputs.projections().grid(projection)),
      target_years_(inputs.target_.empty() ? Values() : inputs.target_series()[projection].years),
      rates_(inputs.rates_, projection),
      moves_(inputs.moves_, projection),
      target_(inputs.target_, projection),
      control_{{{inputs.control_[0], projection}, {inputs.control_[1], projection}}} {
  for (const AssumptionInputs::MigrationInput& input : inputs.migration_) {
    for (const InputPaths& paths : input.paths) migration_.emplace_back(paths, projection);
  }
}

Status ProjectionAssumptions::status() const {
  Status status = worse(worse(rates_.status(), moves_.status()), target_.status());
  for (const FollowedPath& path : migration_) status = worse(status, path.status());
  for (const FollowedPath& path : control_) status = worse(status, path.status());
  return status;
}

void ProjectionAssumptions::set(int step, Assumptions& assumed) const {
  assumed.same_rates = rates_.same_as_before(step);
  if (!assumed.same_rates) assumed.rates = rates_.at(step);
  if (!migration_.empty()) set_migration(step, assumed.migration);
  if (!assumed.moves.empty()) set_moves(step, assumed.moves);
  if (!inputs_.target_.empty()) assumed.target = target_at(step);
  assumed.control = {control_[0][step], control_[1][step]};
}

void ProjectionAssumptions::set_migration(int step, std::vector<Migration>& migration) const {
  migration.resize(inputs_.migration_.size());
  auto own = migration.begin();
  auto path = migration_.begin();
  for (const AssumptionInputs::MigrationInput& input : inputs_.migration_) {
    own->kind = input.kind;
    own->share = input.share[projection_];
    for (Values& of_sex : own->values) of_sex = (*path++)[step];
    ++own;
  }
}

void ProjectionAssumptions::set_moves(int step, std::vector<Move>& moves) const {
  const AssumptionInputs::MovesLayout& layout = inputs_.moves_layout_;
  const int groups = grid_.groups;
  int first = 0;
  for (Move& move : moves) {
    const Values own = moves_[step].slice(first, layout.stretch(groups));
    first += own.size();
    move.newborn_share = own[0];
    for (int sex = 0; sex < 2; ++sex) {
      if (layout.rates) move.rate[sex] = own.slice(layout.rate_at(sex, groups), groups);
      if (layout.probabilities) {
        move.probability[sex] = own.slice(layout.probability_at(sex, groups), groups);
      }
    }
  }
}

// A path of targets leaves fertility alone until its first year.
inline Target ProjectionAssumptions::target_at(int step) const {
  const Values reach = inputs_.target_reach_;
  const double year = grid_.start_of(step);
  const bool arrived = reach.empty() || year >= reach[0];
  return {static_cast<Measure>(inputs_.target_measure_[0]), target_[step][0],
          arrived ? 1.0 : (year - grid_.from) / (reach[0] - grid_.from),
          target_years_.size() == 1 || year >= target_years_[0]};
}

}  // namespace fertilis
