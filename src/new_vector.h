#ifndef FERTILIS_NEW_VECTOR_H
#define FERTILIS_NEW_VECTOR_H

#include <Rcpp/Lightest>
#include <cstddef>
#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fertilis {

// A numeric or integer R vector, unfilled. Faulting in a long one page by page costs more than
// computing its values, so on Linux it asks for huge pages. A refusal does no harm.
template <typename Vector>
Vector new_vector(R_xlen_t size) {
  Vector values(Rcpp::no_init(size));
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  char* const start = reinterpret_cast<char*>(values.begin());
  const std::size_t bytes = size * sizeof(*values.begin());
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  if (bytes >= lead + kHugePage) {
    madvise(start + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
  return values;
}

}  // namespace fertilis

#endif
