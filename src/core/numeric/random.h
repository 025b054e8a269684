#ifndef FERTILIS_CORE_NUMERIC_RANDOM_H
#define FERTILIS_CORE_NUMERIC_RANDOM_H

#include <cmath>
#include <cstdint>
#include <string_view>

namespace fertilis {

// A stream of random numbers that depends on its name alone: the SplitMix64 generator of Steele,
// Lea and Flood (2014). The standard library's distributions differ from compiler to compiler.
class RandomStream {
 public:
  explicit RandomStream(std::string_view name) {
    for (const char letter : name) *this = branch(static_cast<unsigned char>(letter));
  }

  // An unrelated stream for each number.
  RandomStream branch(std::uint64_t number) const {
    RandomStream other;
    other.state_ = scramble(state_ + scramble(number + kStride));
    return other;
  }

  // In [0, 1).
  double uniform() { return static_cast<double>(scramble(state_ += kStride) >> 11U) * 0x1p-53; }

  // Marsaglia's polar method, which makes two at a time.
  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    while (true) {
      const double u = 2.0 * uniform() - 1.0;
      const double v = 2.0 * uniform() - 1.0;
      const double square = u * u + v * v;
      if (square > 0.0 && square < 1.0) {
        const double scale = std::sqrt(-2.0 * std::log(square) / square);
        spare_ = v * scale;
        return u * scale;
      }
    }
  }

  // With a scale of 1, by the method of Marsaglia and Tsang (2000).
  double gamma(double shape) {
    const double lowered = shape < 1.0 ? std::pow(1.0 - uniform(), 1.0 / shape) : 1.0;
    const double d = (shape < 1.0 ? shape + 1.0 : shape) - 1.0 / 3.0;
    while (true) {
      const double x = normal();
      const double root = 1.0 + x / std::sqrt(9.0 * d);
      const double v = root * root * root;
      if (v > 0.0 && std::log(1.0 - uniform()) < 0.5 * x * x + d * (1.0 - v + std::log(v))) {
        return d * v * lowered;
      }
    }
  }

 private:
  static constexpr std::uint64_t kStride = 0x9e3779b97f4a7c15ULL;

  RandomStream() = default;

  static std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_ = 0;
  double spare_ = 0.0;
  bool has_spare_ = false;
};

}  // namespace fertilis

#endif
