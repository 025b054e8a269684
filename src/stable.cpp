#include "core/projection/stable.h"

#include <cmath>
#include <string>
#include <vector>

#include "core/projection/open_group.h"
#include "projection_inputs.h"

using namespace fertilis;

namespace {

// Calls use(rates), which returns a Status, unless the population has no rates.
template <typename Use>
Status with_rates(const RateInputs& inputs, int i, const Use& use) {
  const ProjectionRates rates(inputs, i);
  return failed(rates.status()) ? rates.status() : worse(rates.status(), use(rates.at(0)));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stable_summary(const Rcpp::List& inputs, int threads) {
  const RateInputs in(inputs, threads);
  BlockResult result(in.projections().size(),
                     {"tfr", "grr", "nrr", "growth_rate", "generation_time", "birth_rate",
                      "death_rate", "replacement_tfr", "mean_age"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    return with_rates(in, i, [&](const VitalRates& rates) {
      const StableSummary s = summarise_stable(rates);
      rows.set(0, {s.tfr, s.grr, s.nrr, s.growth_rate, s.generation_time, s.birth_rate,
                   s.death_rate, s.replacement_tfr, s.mean_age});
      return Status::ok;
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stable_population(const Rcpp::List& inputs, int threads) {
  const RateInputs in(inputs, threads);
  const Projections& projections = in.projections();
  const auto cells = [&](int i) { return projections.sexes() * projections.grid(i).shown_groups; };
  BlockResult result(projections.size(), cells, {"sex", "age", "width", "share"}, 3);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const LexisGrid grid = projections.grid(i);
    label_groups(rows, 0, grid, projections.sexes());
    return with_rates(in, i, [&](const VitalRates& rates) {
      std::vector<double> shares(static_cast<std::size_t>(rates.sexes()) * grid.groups);
      const Status status = stable_shares(rates, shares);
      for (int sex = 0; sex < rates.sexes(); ++sex) {
        fold_open_group(Values(shares).slice(sex * grid.groups, grid.groups),
                        rows.column(3).slice(sex * grid.shown_groups, grid.shown_groups));
      }
      return status;
    });
  });
}

// A population with fewer than `count` roots has the status not_converged, and NA for the rest.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lotka_roots(const Rcpp::List& inputs, int count, int threads) {
  const RateInputs in(inputs, threads);
  const auto roots_wanted = [&](int) { return count; };
  BlockResult result(in.projections().size(), roots_wanted, {"root", "real", "imaginary", "period"},
                     1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.count_from(0, 1.0, count);
    return with_rates(in, i, [&](const VitalRates& rates) {
      std::vector<std::complex<double>> roots = lotka_roots(rates);
      const int found = static_cast<int>(roots.size());
      roots.resize(count, {kUndefined, kUndefined});
      for (int k = 0; k < count; ++k) {
        const double period = 2.0 * std::acos(-1.0) / roots[k].imag();
        rows.set(k, {k + 1.0, roots[k].real(), roots[k].imag(), period});
      }
      if (found == 0) return Status::infeasible;
      return found < count ? Status::not_converged : Status::ok;
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_momentum(const Rcpp::List& inputs, int threads) {
  const RateInputs in(inputs, threads);
  const BasePopulations start(Rcpp::as<Rcpp::List>(inputs["population"]));
  BlockResult result(in.projections().size(), std::vector<std::string>{"momentum"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    return with_rates(in, i, [&](const VitalRates& rates) {
      std::array<std::vector<double>, 2> people;
      if (failed(start.on_grid(i, in.projections().grid(i), rates, people))) return Status::missing;
      const double ultimate = momentum(rates, people[0], people[1]);
      rows.set(0, {ultimate});
      return std::isfinite(ultimate) ? Status::ok : Status::infeasible;
    });
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_leslie_matrix(const Rcpp::List& inputs) {
  const RateInputs in(inputs, 1);
  const auto cells = [&](int i) {
    return in.projections().grid(i).groups * in.projections().grid(i).groups;
  };
  BlockResult result(in.projections().size(), cells, {"cell"});
  return result.compute(1, [&](int i, const ResultRows& rows) {
    return with_rates(in, i, [&](const VitalRates& rates) {
      fill_leslie_matrix(rates, rows.column(0));
      return Status::ok;
    });
  });
}
