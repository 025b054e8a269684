#include <cmath>
#include <list>
#include <map>
#include <string>
#include <vector>

#include "core/projection/projection.h"
#include "projection_assumptions.h"
#include "projection_outputs.h"

using namespace fertilis;

namespace {

// For each projection, how many steps had some incident, and the year and size of the first.
class Incidents {
 public:
  explicit Incidents(int projections)
      : count_(projections), year_(projections), size_(projections) {}

  // Returns whether it is the projection's first.
  bool note(int projection, double year, double size = 0.0) {
    if (count_.begin()[projection]++ > 0) return false;
    year_.begin()[projection] = year;
    size_.begin()[projection] = size;
    return true;
  }
  Rcpp::List as_list() const {
    return Rcpp::List::create(Rcpp::Named("count") = count_, Rcpp::Named("year") = year_,
                              Rcpp::Named("size") = size_);
  }

 private:
  Rcpp::IntegerVector count_;
  Rcpp::NumericVector year_;
  Rcpp::NumericVector size_;
};

// What R has to explain afterwards.
class IncidentLog {
 public:
  IncidentLog(int projections, Values highest_tfr)
      : emigration_limits_(projections),
        target_misses_(projections),
        impossible_targets_(projections),
        distant_controls_(projections),
        excess_probabilities_(projections),
        excess_age_(projections),
        excess_sex_(projections),
        input_status_(projections),
        highest_tfr_(highest_tfr.empty() ? HUGE_VAL : highest_tfr[0]) {}

  // A system has one status. This is that of a part's own inputs.
  void note_inputs(int projection, Status status) {
    input_status_.begin()[projection] = static_cast<int>(status);
  }

  void note(int projection, double year, const Assumptions& assumed, const StepOutcome& outcome) {
    if (outcome.emigration_limited) emigration_limits_.note(projection, year);
    if (outcome.target_missed) target_misses_.note(projection, year);
    if (outcome.far_from_control) distant_controls_.note(projection, year);
    if (assumed.target.active && outcome.tfr > highest_tfr_) {
      impossible_targets_.note(projection, year, outcome.tfr);
    }
    const ExcessProbability& excess = outcome.excess;
    if (excess.sum > 0.0 && excess_probabilities_.note(projection, year, excess.sum)) {
      excess_age_.begin()[projection] = excess.group * assumed.rates.step;
      excess_sex_.begin()[projection] = excess.sex + 1;
    }
  }

  Rcpp::List as_list() const {
    Rcpp::List excess = excess_probabilities_.as_list();
    excess.push_back(excess_age_, "age");
    excess.push_back(excess_sex_, "sex");
    return Rcpp::List::create(Rcpp::Named("emigration_limits") = emigration_limits_.as_list(),
                              Rcpp::Named("target_misses") = target_misses_.as_list(),
                              Rcpp::Named("impossible_targets") = impossible_targets_.as_list(),
                              Rcpp::Named("distant_controls") = distant_controls_.as_list(),
                              Rcpp::Named("excess_probabilities") = excess,
                              Rcpp::Named("input_status") = input_status_);
  }

 private:
  Incidents emigration_limits_;
  Incidents target_misses_;
  Incidents impossible_targets_;
  Incidents distant_controls_;
  Incidents excess_probabilities_;
  Rcpp::IntegerVector excess_age_;
  Rcpp::IntegerVector excess_sex_;
  Rcpp::IntegerVector input_status_;
  double highest_tfr_;
};

// The projections that are taken through time together, as R/projection-parts.R prepares them.
// Without parts, each projection is a system of its own.
class Systems {
 public:
  Systems(const Rcpp::List& parts, int projections)
      : offsets_(integers_in(parts, "offsets")),
        members_(integers_in(parts, "members")),
        part_(integers_in(parts, "part")),
        projections_(projections) {}

  int size() const { return offsets_.empty() ? projections_ : offsets_.size() - 1; }
  int part(int projection) const { return part_[projection]; }
  std::vector<int> members(int system) const {
    if (offsets_.empty()) return {system};
    return {members_.begin() + offsets_[system], members_.begin() + offsets_[system + 1]};
  }

 private:
  Span<const int> offsets_;
  Span<const int> members_;
  Span<const int> part_;
  int projections_;
};

// The places among `members` of those that follow the same series, for each such series.
std::map<int, std::vector<int>> followers(Span<const int> members, const InputSeries& series) {
  std::map<int, std::vector<int>> places;
  for (int at = 0; at < members.size() && !series.empty(); ++at) {
    places[series.number(members[at])].push_back(at);
  }
  return places;
}

Method method_in(const Rcpp::List& method) {
  return {1, method["by_age_reached"], method["newborn_exposure"], method["migrants_at_end"],
          method["components"]};
}

// Takes the projections that R's project_population() prepares.
class Projector {
 public:
  Projector(const Rcpp::List& inputs, int threads)
      : inputs_(inputs, threads),
        base_(list_in(inputs, "population")),
        systems_(list_in(inputs, "parts"), inputs_.projections().size()),
        method_(method_in(list_in(inputs, "method"))),
        target_of_sum_(!integers_in(list_in(inputs, "target"), "of_sum").empty()),
        log_(inputs_.projections().size(), doubles_in(list_in(inputs, "target"), "highest_tfr")) {}

  template <typename Table>
  Rcpp::List tabulate(const Table& table, int threads) {
    const Projections& all = inputs_.projections();
    const auto rows_of = [&](int i) { return table.rows(all.grid(i), all.sexes()); };
    BlockResult result(all.size(), rows_of, table.names(), Table::labels);
    parallel_for(systems_.size(), threads, [&](int system) {
      const std::vector<int> members = systems_.members(system);
      for (const int i : members) table.label(result.rows(i), all.grid(i), all.sexes());
      const Status status = project(members, [&](int i, int done, const Population& now) {
        table.record(result.rows(i), all.grid(i), done, now);
      });
      for (const int i : members) result.finish(i, status);
    });
    Rcpp::List list = result.as_list();
    list.push_back(log_.as_list(), "incidents");
    return list;
  }

 private:
  // Calls record(projection, steps done, population) at the start and after each step. A system
  // that overflows has the status not_converged.
  template <typename Record>
  Status project(Span<const int> members, const Record& record) {
    const LexisGrid grid = inputs_.projections().grid(members[0]);
    Method method = method_;
    method.step = grid.step;
    Projection projection(method);
    std::list<ProjectionAssumptions> paths;
    Status status = Status::ok;
    for (const int i : members) {
      const ProjectionAssumptions& own = paths.emplace_back(inputs_, i);
      std::array<std::vector<double>, 2> people;
      Status known = own.status();
      if (!failed(known)) {
        const LexisGrid own_grid = inputs_.projections().grid(i);
        known = worse(known, base_.on_grid(i, own_grid, own.first_rates(), people));
      }
      log_.note_inputs(i, known);
      status = worse(status, known);
      if (!failed(status)) projection.add_population(people[0], people[1]);
    }
    if (failed(status)) return status;
    std::vector<Assumptions> assumed = link(members, projection);

    for (int at = 0; at < members.size(); ++at) record(members[at], 0, projection[at]);
    for (int step = 0; step < grid.steps; ++step) {
      auto path = paths.begin();
      for (Assumptions& own : assumed) (path++)->set(step, own);
      projection.advance(assumed);
      for (int at = 0; at < members.size(); ++at) {
        log_.note(members[at], grid.start_of(step), assumed[at], projection[at].outcome);
        record(members[at], step + 1, projection[at]);
      }
    }
    for (int at = 0; at < members.size(); ++at) {
      if (!std::isfinite(projection[at].headcount.total())) return Status::not_converged;
    }
    return status;
  }

  // Gives the projection its targets and controls. Returns assumptions that have their
  // destinations.
  std::vector<Assumptions> link(Span<const int> members, Projection& projection) const {
    for (const auto& [series, parts] : followers(members, inputs_.target_series())) {
      if (target_of_sum_) {
        projection.add_target(parts);
      } else {
        for (const int part : parts) projection.add_target({part});
      }
    }
    for (const auto& [series, parts] : followers(members, inputs_.control_series())) {
      projection.add_control(parts);
    }
    std::vector<Assumptions> assumed(members.size());
    if (members.size() == 1) return assumed;
    std::map<int, int> place_of_part;
    for (int at = 0; at < members.size(); ++at) place_of_part[systems_.part(members[at])] = at;
    for (int at = 0; at < members.size(); ++at) {
      for (const int part : inputs_.destinations(members[at])) {
        assumed[at].moves.emplace_back().destination = place_of_part.at(part);
      }
    }
    return assumed;
  }

  AssumptionInputs inputs_;
  BasePopulations base_;
  Systems systems_;
  Method method_;
  bool target_of_sum_;
  IncidentLog log_;
};

// Calls use(table) with the table that project_population()'s `output` names.
template <typename Use>
auto with_output(const Rcpp::List& inputs, const std::string& output, const Use& use) {
  if (output == "population") return use(PopulationOutput());
  if (output == "components") return use(ComponentsOutput());
  return use(SummaryOutput{inputs.containsElementNamed("control")});
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection(const Rcpp::List& inputs, const std::string& output, int threads) {
  Projector projector(inputs, threads);
  return with_output(inputs, output,
                     [&](const auto& table) { return projector.tabulate(table, threads); });
}

// The rows and columns that cpp_projection() would give.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_projection_size(const Rcpp::List& inputs, const std::string& output) {
  const Projections all(list_in(inputs, "projections"));
  return with_output(inputs, output, [&](const auto& table) {
    double rows = 0.0;
    for (int i = 0; i < all.size(); ++i) rows += table.rows(all.grid(i), all.sexes());
    return Rcpp::NumericVector::create(Rcpp::Named("rows") = rows,
                                       Rcpp::Named("columns") = table.names().size());
  });
}
