#ifndef FERTILIS_CORE_NUMERIC_THREAD_OWN_H
#define FERTILIS_CORE_NUMERIC_THREAD_OWN_H

#include <forward_list>
#include <mutex>

namespace fertilis {

// The calling thread's own working space, kept from call to call. `Purpose` tells apart two of one
// type. The library owns them all and a thread only points to its own, because MinGW runs the
// destructor of a thread's variable after freeing its storage (GCC bug 80816).
template <typename Space, typename Purpose = Space>
Space& thread_own() {
  thread_local Space* own = nullptr;
  if (own == nullptr) {
    static std::mutex lock;
    static std::forward_list<Space> all;
    const std::lock_guard<std::mutex> guard(lock);
    own = &all.emplace_front();
  }
  return *own;
}

}  // namespace fertilis

#endif
