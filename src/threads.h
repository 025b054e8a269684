#ifndef FERTILIS_THREADS_H
#define FERTILIS_THREADS_H

#include <Rcpp/Lightest>

#include <algorithm>
#include <chrono>
#include <exception>

namespace fertilis {
namespace detail {

inline double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

template <typename Body>
void run_batch(int first, int end, int threads, const Body& body) {
#ifdef _OPENMP
  if (threads > 1) {
    std::exception_ptr failure;
    const int chunk = std::max(1, (end - first) / (16 * threads));
#pragma omp parallel for num_threads(threads) schedule(dynamic, chunk)
    for (int i = first; i < end; ++i) {
      try {
        body(i);
      } catch (...) {
#pragma omp critical(fertilis_failure)
        failure = std::current_exception();
      }
    }
    if (failure) std::rethrow_exception(failure);
    return;
  }
#endif
  static_cast<void>(threads);
  for (int i = first; i < end; ++i) body(i);
}

}  // namespace detail

// Calls body(i) for i in [0, count). The body may touch no R object and only its own output.
// Work goes in batches that grow to about a tenth of a second; between them, on R's own thread,
// Ctrl-C is honoured and progress shown. Work too short to repay starting threads runs without.
template <typename Body>
void parallel_for(int count, int threads, const Body& body) {
  constexpr double kThreadsAfter = 2e-4;
  constexpr double kLongestBatch = 0.1;
  constexpr double kProgressAfter = 2.0;
  const double start = detail::seconds_now();
  double elapsed = 0.0;
  int batch = 1;
  for (int done = 0; done < count;) {
    const int end = done + std::min(batch, count - done);
    detail::run_batch(done, end, elapsed > kThreadsAfter ? threads : 1, body);
    done = end;
    const double batch_seconds = detail::seconds_now() - start - elapsed;
    elapsed += batch_seconds;
    const bool too_short = batch_seconds < 0.5 * kLongestBatch || batch < 4 * threads;
    if (too_short && batch <= count / 2) batch *= 2;
    if (elapsed > kLongestBatch) Rcpp::checkUserInterrupt();
    if (elapsed > kProgressAfter) {
      const Rcpp::Function show = Rcpp::Environment::namespace_env("fertilis")["show_progress"];
      show(done, count);
    }
  }
}

}  // namespace fertilis

#endif
