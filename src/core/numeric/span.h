#ifndef FERTILIS_CORE_NUMERIC_SPAN_H
#define FERTILIS_CORE_NUMERIC_SPAN_H

#include <cstddef>
#include <utility>

namespace fertilis {

// A view of contiguous values that someone else owns: C++20's std::span, indexed by int as R is.
template <typename T>
class Span {
 public:
  Span() = default;
  Span(T* data, int size) : data_(data), size_(size) {}

  template <typename Container, typename = decltype(std::declval<Container&>().data())>
  Span(Container& values) : data_(values.data()), size_(static_cast<int>(values.size())) {}

  template <typename U>
  Span(const Span<U>& other) : data_(other.data()), size_(other.size()) {}

  T& operator[](int i) const { return data_[i]; }
  T* data() const { return data_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& front() const { return data_[0]; }
  T& back() const { return data_[size_ - 1]; }
  int size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Span slice(int first, int count) const { return {data_ + first, count}; }

 private:
  T* data_ = nullptr;
  int size_ = 0;
};

using Values = Span<const double>;
using Output = Span<double>;

}  // namespace fertilis

#endif
