#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "birth_blocks.h"
#include "core/estimation/area_pool.h"
#include "core/estimation/topals.h"
#include "core/numeric/random_gamma.h"

using namespace fertilis;

namespace {

// The `job` that R/smooth-asfr.R prepares.
struct Job {
  explicit Job(const Rcpp::List& job)
      : counts(Rcpp::as<Rcpp::List>(job["blocks"])),
        draws(job["draws"]),
        tail(job["tail"]),
        deviations(job["deviations"]),
        streams(Rcpp::as<std::vector<std::string>>(job["streams"])),
        standard_of(Rcpp::as<std::vector<int>>(job["standard_of"])) {
    if (standard_of.empty()) {
      standards.emplace_back();
      return;
    }
    const Schedules schedules(Rcpp::as<Rcpp::List>(job["standards"]));
    for (int i = 0; i < schedules.size(); ++i) standards.emplace_back(schedules[i]);
  }

  const StandardSchedule& standard(int i) const {
    return standards[standard_of.empty() ? 0 : standard_of[i] - 1];
  }

  BirthBlocks counts;
  int draws;
  double tail;        // The chance that an interval leaves out on each side.
  double deviations;  // The same, as a normal quantile.
  std::vector<std::string> streams;
  std::vector<int> standard_of;
  std::vector<StandardSchedule> standards;
};

// Calls method(i, rows) for each area that has all its counts, to fill the columns of rates.
template <typename Method>
Rcpp::List for_each_area(const Job& job, int threads, const Method& method) {
  const int age_column = job.draws > 0 ? 1 : 0;
  const std::vector<std::string> drawn{"draw", "age", "width", "asfr"};
  const std::vector<std::string> bounded{"age", "width", "asfr", "asfr_lower", "asfr_upper"};
  const auto rows_of = [&](int i) { return std::max(1.0, 1.0 * job.draws) * job.counts[i].size(); };
  BlockResult result(job.counts.size(), rows_of, job.draws > 0 ? drawn : bounded, age_column + 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const BirthCounts counts = job.counts[i];
    for (int first = 0, draw = 1; first < rows.size(); first += counts.size(), ++draw) {
      if (job.draws > 0) std::fill_n(&rows.column(0)[first], counts.size(), draw);
      std::copy(counts.age.begin(), counts.age.end(), &rows.column(age_column)[first]);
      std::copy(counts.width.begin(), counts.width.end(), &rows.column(age_column + 1)[first]);
    }
    if (has_missing(counts)) return Status::missing;
    Status status = method(i, rows);
    if (failed(status)) return status;
    for (double& rate : rows.column(age_column + 2)) {
      if (!(rate > 1.0)) continue;
      rate = 1.0;
      status = Status::adjusted;
    }
    return status;
  });
}

Output drawn_rates(const ResultRows& rows) { return rows.column(3); }

void write_interval(const ResultRows& rows, int group, double rate, double lower, double upper) {
  rows.column(2)[group] = rate;
  rows.column(3)[group] = std::min(lower, 1.0);
  rows.column(4)[group] = upper;
}

void write_intervals(const ResultRows& rows, const AreaEstimate& estimate, double deviations) {
  for (int group = 0; group < rows.size(); ++group) {
    const double reach = deviations * std::sqrt(estimate.log_variance[group]);
    write_interval(rows, group, estimate.mean[group], rate_with_error(estimate, group, -reach),
                   rate_with_error(estimate, group, reach));
  }
}

// Calls draw_rates(random, rates) for one draw after another.
template <typename Draw>
void write_draws(const Job& job, int i, const ResultRows& rows, const Draw& draw_rates) {
  const int groups = job.counts[i].size();
  const RandomStream random(job.streams[i]);
  for (int draw = 0; draw < job.draws; ++draw) {
    RandomStream stream = random.branch(draw);
    draw_rates(stream, drawn_rates(rows).slice(draw * groups, groups));
  }
}

// With no births TOPALS has the standard's shape, and the level of a Poisson count of zero.
void write_topals_without_births(const Job& job, int i, const ResultRows& rows) {
  const BirthCounts counts = job.counts[i];
  const double expected = job.standard(i).births(counts);
  const auto rate = [&](int group, double births) {
    return job.standard(i).mean_rate(counts.age[group], counts.width[group]) * births / expected;
  };
  if (job.draws == 0) {
    for (int group = 0; group < counts.size(); ++group) {
      write_interval(rows, group, 0.0, 0.0, rate(group, -std::log(job.tail)));
    }
    return;
  }
  write_draws(job, i, rows, [&](RandomStream& random, Output rates) {
    const double births = draw_gamma(kJeffreysBirths, random);
    for (int group = 0; group < rates.size(); ++group) rates[group] = rate(group, births);
  });
}

struct FittedPool {
  std::vector<AreaInput> inputs;
  std::optional<AreaPool> pool;
  SmallMatrix common_draws;
  Status status = Status::infeasible;
};

// A pool of this many areas is worth sharing among the threads.
constexpr std::size_t kLargePool = 1000;

}  // namespace

// `pool_of` numbers the pool of each area from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pooled_rates(const Rcpp::List& request, const std::vector<int>& pool_of,
                            const std::vector<std::string>& pool_streams, int threads) {
  const Job job(request);
  std::vector<FittedPool> pools(pool_streams.size());
  std::vector<int> place(job.counts.size());
  for (int i = 0; i < job.counts.size(); ++i) {
    if (has_missing(job.counts[i])) continue;
    std::vector<AreaInput>& inputs = pools[pool_of[i] - 1].inputs;
    place[i] = static_cast<int>(inputs.size());
    inputs.push_back({job.counts[i], &job.standard(i)});
  }

  const auto fit = [&](int number, const Loop& loop) {
    FittedPool& fitted = pools[number];
    const auto has_women = [](const AreaInput& area) { return sum(area.counts.exposure) > 0.0; };
    if (std::none_of(fitted.inputs.begin(), fitted.inputs.end(), has_women)) return;
    AreaPool& pool = fitted.pool.emplace(fitted.inputs, !job.standard_of.empty());
    fitted.status = pool.fit(loop);
    if (job.draws > 0) {
      fitted.common_draws = pool.draw_common(job.draws, RandomStream(pool_streams[number]));
    }
  };
  const int count = static_cast<int>(pools.size());
  parallel_for(count, threads, [&](int number) {
    if (pools[number].inputs.size() >= kLargePool) return;
    fit(number, [](int bands, const auto& body) {
      for (int band = 0; band < bands; ++band) body(band);
    });
  });
  for (int number = 0; number < count; ++number) {
    if (pools[number].inputs.size() < kLargePool) continue;
    fit(number, [&](int bands, const auto& body) { parallel_for(bands, threads, body); });
    Rcpp::checkUserInterrupt();
  }

  return for_each_area(job, threads, [&](int i, const ResultRows& rows) {
    const FittedPool& fitted = pools[pool_of[i] - 1];
    if (!fitted.pool) return Status::infeasible;
    if (job.draws > 0) {
      fitted.pool->draw(place[i], fitted.common_draws, RandomStream(job.streams[i]),
                        drawn_rates(rows));
    } else {
      write_intervals(rows, fitted.pool->estimate(place[i]), job.deviations);
    }
    return fitted.status;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_topals_rates(const Rcpp::List& request, int threads) {
  const Job job(request);
  return for_each_area(job, threads, [&](int i, const ResultRows& rows) {
    if (sum(job.counts[i].exposure) == 0.0) return Status::infeasible;
    if (sum(job.counts[i].births) == 0.0) {
      write_topals_without_births(job, i, rows);
      return Status::ok;
    }
    const TopalsFit fit = fit_topals(job.counts[i], job.standard(i));
    if (job.draws == 0) {
      write_intervals(rows, fit.estimate, job.deviations);
      return fit.status;
    }
    write_draws(job, i, rows, [&](RandomStream& random, Output rates) {
      const std::vector<double> errors = draw_errors(fit.root, random);
      for (int group = 0; group < rates.size(); ++group) {
        rates[group] = rate_with_error(fit.estimate, group, errors[group]);
      }
    });
    return fit.status;
  });
}

// The blocks also hold the exact limits of each count: `fewest_births` and `most_births`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_raw_rates(const Rcpp::List& request, int threads) {
  const Job job(request);
  const Rcpp::List blocks = request["blocks"];
  const BlockColumn lower(blocks, "fewest_births");
  const BlockColumn upper(blocks, "most_births");
  return for_each_area(job, threads, [&](int i, const ResultRows& rows) {
    const BirthCounts counts = job.counts[i];
    const auto rate = [&](int group, double births) {
      return counts.exposure[group] > 0.0 ? births / counts.exposure[group] : NA_REAL;
    };
    if (job.draws == 0) {
      for (int group = 0; group < counts.size(); ++group) {
        write_interval(rows, group, rate(group, counts.births[group]), rate(group, lower[i][group]),
                       rate(group, upper[i][group]));
      }
    } else {
      const std::vector<double> shapes = births_with_prior(counts, job.standard(i));
      write_draws(job, i, rows, [&](RandomStream& random, Output rates) {
        for (int group = 0; group < rates.size(); ++group) {
          rates[group] = rate(group, draw_gamma(shapes[group], random));
        }
      });
    }
    const bool has_gap = std::count(counts.exposure.begin(), counts.exposure.end(), 0.0) > 0;
    return has_gap ? Status::on_bound : Status::ok;
  });
}
