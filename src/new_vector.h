#ifndef FERTILIS_NEW_VECTOR_H
#define FERTILIS_NEW_VECTOR_H

#include <Rcpp/Lightest>
#include <algorithm>
#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fertilis {
namespace detail {

// Faulting in a long vector page by page costs more than computing its values. So on Linux this
// asks for huge pages where they fit, and for the pages at the ends in one go. A refusal does no
// harm.
inline void prepare_pages([[maybe_unused]] char* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 12;
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  constexpr std::size_t kWorthAsking = 32 * kPage;
  if (bytes < kWorthAsking) return;
  const auto address = reinterpret_cast<std::uintptr_t>(start);
  std::size_t huge_from = -address % kHugePage;
  std::size_t huge_to = huge_from + (bytes - std::min(bytes, huge_from)) / kHugePage * kHugePage;
  if (huge_to > huge_from) {
    madvise(start + huge_from, huge_to - huge_from, MADV_HUGEPAGE);
  } else {
    huge_from = huge_to = -address % kPage;
  }
#ifdef MADV_POPULATE_WRITE
  const std::size_t first_page = -address % kPage;
  madvise(start + first_page, huge_from - first_page, MADV_POPULATE_WRITE);
  madvise(start + huge_to, (bytes - huge_to) / kPage * kPage, MADV_POPULATE_WRITE);
#endif
#endif
}

}  // namespace detail

// A numeric or integer R vector, unfilled.
template <typename Vector>
Vector new_vector(R_xlen_t size) {
  constexpr int kType = Rcpp::traits::r_sexptype_traits<typename Vector::stored_type>::rtype;
  // Without this, a failure would jump past the destructors that free the vectors made so far.
  Vector values(Rcpp::unwindProtect([size] { return Rf_allocVector(kType, size); }));
  detail::prepare_pages(reinterpret_cast<char*>(values.begin()), size * sizeof(*values.begin()));
  return values;
}

}  // namespace fertilis

#endif
