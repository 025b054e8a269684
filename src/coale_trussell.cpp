#include <cmath>

#include "core/models/coale_mcneil.h"
#include "core/models/coale_trussell_interpolate.h"
#include "core/models/coale_trussell_solve.h"
#include "core/models/marital_fertility.h"
#include "table_blocks.h"

// Blocks without ages hold one row of arguments each.
using namespace fertilis;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_coale_mcneil(const Rcpp::List& blocks, const std::vector<double>& ages,
                            int threads) {
  const BlockColumn a0(blocks, "a0");
  const BlockColumn k(blocks, "k");
  const BlockColumn ever_marrying(blocks, "ever_marrying");
  const auto size = [&](int) { return static_cast<double>(ages.size()); };
  BlockResult result(a0.size(), size, {"age", "first_marriages", "ever_married"}, 1);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const auto married = [&](double age) {
      return ever_marrying[i][0] * standard_nuptiality((age - a0[i][0]) / k[i][0]).ever_married;
    };
    for (int row = 0; row < rows.size(); ++row) {
      const double so_far = married(ages[row]);
      rows.set(row, {ages[row], married(ages[row] + 1.0) - so_far, so_far});
    }
    return Status::ok;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_marital_fertility(const Rcpp::List& blocks, const std::vector<double>& ages,
                                 double width, int threads) {
  const BlockColumn m(blocks, "m");
  const BlockColumn level(blocks, "level");
  const auto size = [&](int) { return static_cast<double>(ages.size()); };
  BlockResult result(m.size(), size, {"age", "width", "asfr"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    for (int row = 0; row < rows.size(); ++row) {
      const auto [natural, control] = marital_standard(ages[row], width);
      rows.set(row, {ages[row], width, level[i][0] * natural * std::exp(m[i][0] * control)});
    }
    return Status::ok;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_marital(const Rcpp::List& blocks, bool poisson, int threads) {
  const Schedules schedules(blocks);
  const BlockColumn exposure(blocks, poisson ? "exposure" : "asfr");
  BlockResult result(schedules.size(), {"level", "m", "level_se", "m_se"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const MaritalFit fit =
        poisson ? fit_marital_poisson(schedules[i], exposure[i]) : fit_marital_logs(schedules[i]);
    rows.set(0, {fit.level, fit.m, fit.level_se, fit.m_se});
    return fit.status;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_moments(const Rcpp::List& blocks, int threads) {
  const BlockColumn mean_age(blocks, "mean_age");
  const BlockColumn sd_age(blocks, "sd_age");
  const BlockColumn r1(blocks, "r1");
  BlockResult result(r1.size(), {"a0", "k", "m"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const CoaleTrussellSolution found = solve_moments(mean_age[i][0], sd_age[i][0], r1[i][0]);
    rows.set(0, {found.a0, found.k, found.m});
    return found.status;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_tables(const Rcpp::List& blocks, int threads) {
  const BlockColumn mean_age(blocks, "mean_age");
  const BlockColumn sd_age(blocks, "sd_age");
  const BlockColumn k(blocks, "k");
  BlockResult result(k.size(), {"a0", "k", "m", "mean_age", "sd_age", "median_age", "skewness",
                                "r1", "par1", "par2"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const CoaleTrussellSolution found = solve_mean_and_sd(mean_age[i][0], sd_age[i][0], k[i][0]);
    const ScheduleSummary& s = found.summary;
    rows.set(0, {found.a0, k[i][0], found.m, mean_age[i][0], sd_age[i][0], s.median_age, s.skewness,
                 s.r1, s.par1, s.par2});
    return found.status;
  });
}

// `tables` is one block. The result has the three rows chosen from it, numbered from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_interpolate_tables(const Rcpp::List& blocks, const Rcpp::List& tables, int threads) {
  const BlockColumn mean_age(blocks, "mean_age");
  const BlockColumn sd_age(blocks, "sd_age");
  const BlockColumn r1(blocks, "r1");
  const TabulatedMoments tabulated = {BlockColumn(tables, "mean_age")[0],
                                      BlockColumn(tables, "sd_age")[0],
                                      BlockColumn(tables, "r1")[0]};
  const auto three = [](int) { return 3; };
  BlockResult result(r1.size(), three, {"row", "weight"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Interpolation found =
        interpolate_tables(tabulated, mean_age[i][0], sd_age[i][0], r1[i][0]);
    for (int row = 0; row < 3; ++row) rows.set(row, {found.rows[row] + 1.0, found.weights[row]});
    return found.status;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_parities(const Rcpp::List& blocks, int threads) {
  const BlockColumn first(blocks, "parity_15");
  const BlockColumn second(blocks, "parity_20");
  const BlockColumn third(blocks, "parity_25");
  const BlockColumn m(blocks, "m");
  const BlockColumn mean_age(blocks, "mean_age");
  BlockResult result(m.size(), {"a0", "k", "m", "tfr", "mean_age"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const CoaleTrussellSolution found =
        solve_parities({first[i][0], second[i][0], third[i][0]}, m[i][0], mean_age[i][0]);
    rows.set(0, {found.a0, found.k, found.m, found.tfr, found.summary.mean_age});
    return found.status;
  });
}
