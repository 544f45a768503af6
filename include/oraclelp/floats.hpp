// Questions about floats that are answered from their bits. These headers are compiled with the host's flags, and
// under -ffast-math the compiler takes every float to be finite, and the processor takes a denormal to be 0.
#ifndef ORACLELP_FLOATS_HPP
#define ORACLELP_FLOATS_HPP

#include <cstdint>
#include <cstring>

namespace olp::detail {

inline constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63, infinity_bits = std::uint64_t{0x7ff} << 52;

inline std::uint64_t bits_of(const double& value) noexcept {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const volatile std::uint64_t hidden = bits;  // Or the compiler may see a test for NaN, and drop it.
  return hidden;
}

inline bool has_sign_bit(const double& value) noexcept { return (bits_of(value) & sign_bit) != 0; }
inline bool is_nan(const double& value) noexcept { return (bits_of(value) & ~sign_bit) > infinity_bits; }
inline bool is_infinite(const double& value) noexcept { return (bits_of(value) & ~sign_bit) == infinity_bits; }
/// Whether it is DBL_MAX or its negative.
inline bool is_largest(const double& value) noexcept { return (bits_of(value) & ~sign_bit) == infinity_bits - 1; }

inline double as_double(double value) noexcept { return value; }
inline double as_double(float value) noexcept {
  std::uint32_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  if ((bits & 0x7f800000) != 0) return static_cast<double>(value);
  const double denormal = (bits & 0x007fffff) * 0x1p-149;
  return bits >> 31 != 0 ? -denormal : denormal;
}

}  // namespace olp::detail

#endif
