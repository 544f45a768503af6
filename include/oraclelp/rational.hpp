// Exact fractions of any size, with operators.
#ifndef ORACLELP_RATIONAL_HPP
#define ORACLELP_RATIONAL_HPP

#include <istream>
#include <limits>
#include <optional>
#include <ostream>
#include <type_traits>
#include <vector>

#include "error.hpp"
#include "floats.hpp"

namespace olp {

/// Which double stands for a number that no double equals.
enum class Rounding : std::int32_t { nearest = OLP_ROUND_NEAREST, down = OLP_ROUND_DOWN, up = OLP_ROUND_UP };

/// A fraction of machine words.
struct Fraction {
  std::int64_t numerator;
  std::int64_t denominator;
};

/// The magnitudes of a fraction's parts, as limbs with the least significant first.
struct Limbs {
  bool negative = false;
  std::vector<std::uint64_t> numerator;
  std::vector<std::uint64_t> denominator;
};

namespace detail {

/// The 128-bit integers, which std::is_integral counts in only where the compiler's extensions are on.
template <class T>
inline constexpr bool is_double_word = false;
#ifdef __SIZEOF_INT128__
template <>
inline constexpr bool is_double_word<__int128_t> = true;
template <>
inline constexpr bool is_double_word<__uint128_t> = true;
#endif

}  // namespace detail

/// An exact fraction, always in lowest terms. One that was moved from can be assigned to or destroyed.
class Rational {
  template <class T>
  static constexpr bool is_word = std::is_integral_v<T> && sizeof(T) <= sizeof(std::int64_t);
  template <class T>
  static constexpr bool is_whole = is_word<T> || detail::is_double_word<T>;
  template <class T>
  using IfInt64 = std::enable_if_t<is_word<T> && (std::is_signed_v<T> || sizeof(T) < sizeof(std::int64_t)), int>;

 public:
  Rational() : handle_(detail::granted(olp_rational_new())) {}
  template <class T, std::enable_if_t<is_word<T>, int> = 0>
  Rational(T value) : Rational() {
    if constexpr (std::is_signed_v<T> || sizeof(T) < sizeof(std::int64_t)) {
      detail::call(olp_rational_set_int64, handle(), static_cast<std::int64_t>(value), 1);
    } else {
      const std::uint64_t limb = value, one = 1;
      detail::call(olp_rational_set_limbs, handle(), 0, 1, &limb, 1, &one);
    }
  }
  template <class T, std::enable_if_t<detail::is_double_word<T>, int> = 0>
  Rational(T value) : Rational() {
    const bool negative = value < T{0};
    const auto low = static_cast<std::uint64_t>(value), high = static_cast<std::uint64_t>(value >> 64);
    // Negated by limbs, since the least value has no negative in its own type.
    const std::uint64_t limbs[] = {negative ? 0 - low : low, negative ? ~high + (low == 0) : high}, one = 1;
    detail::call(olp_rational_set_limbs, handle(), negative, 2, limbs, 1, &one);
  }
  /// The exact binary value: 0.1 is not 1/10, but "0.1" is.
  template <class T, std::enable_if_t<std::is_same_v<T, double> || std::is_same_v<T, float>, int> = 0>
  Rational(T value) : Rational() {
    detail::call(olp_rational_set_double, handle(), detail::as_double(value));
  }
  template <class N, class D, std::enable_if_t<is_whole<N> && is_whole<D>, int> = 0>
  explicit Rational(N numerator, D denominator) : Rational(numerator) {
    *this /= Rational(denominator);
  }
  Rational(Fraction value) : Rational() {
    detail::call(olp_rational_set_int64, handle(), value.numerator, value.denominator);
  }
  /// Reads "12", "-0.1", "1e-30" or "1/3" exactly.
  explicit Rational(const char* text) : Rational() { detail::call(olp_rational_set_text, handle(), text); }
  explicit Rational(const std::string& text) : Rational(detail::c_text(text)) {}
  explicit Rational(const Limbs& limbs) : Rational() {
    detail::call(olp_rational_set_limbs, handle(), limbs.negative, detail::length_of(limbs.numerator),
                 limbs.numerator.data(), detail::length_of(limbs.denominator), limbs.denominator.data());
  }

  Rational(const Rational& other) : Rational() { detail::call(olp_rational_set, handle(), other.handle()); }
  Rational(Rational&&) noexcept = default;
  Rational& operator=(Rational other) noexcept {
    handle_.swap(other.handle_);
    return *this;
  }

  /// The reduced fraction, such as "41873/2", or the bare integer.
  std::string to_string() const {
    const auto fill = [&](std::int64_t capacity, char* buffer, std::int64_t* length) {
      detail::call(olp_rational_to_text, handle(), capacity, buffer, length);
    };
    return detail::text_from(fill, 2 * (bits() / 3 + 2));  // A digit holds more than three bits.
  }
  /// The number rounded to `digits` significant digits.
  std::string to_decimal(int digits = 17) const { return detail::get_text(olp_rational_to_decimal, handle(), digits); }
  double to_double(Rounding rounding = Rounding::nearest) const {
    return detail::get<double>(olp_rational_to_double, handle(), static_cast<std::int32_t>(rounding));
  }
  explicit operator double() const { return to_double(); }
  /// Both parts, if they fit.
  std::optional<Fraction> to_fraction() const {
    Fraction value{};
    const std::int32_t code = olp_rational_to_int64(handle(), &value.numerator, &value.denominator);
    if (code == OLP_ERROR_OVERFLOW) return std::nullopt;
    detail::check(code, handle());
    return value;
  }
  /// The number as a machine word. Throws unless it is an integer that fits.
  std::int64_t to_int64() const {
    const std::optional<Fraction> value = to_fraction();
    if (!value || value->denominator != 1) throw Error(OLP_ERROR_OVERFLOW, to_decimal() + " is not an int64_t");
    return value->numerator;
  }
  Limbs to_limbs() const {
    const std::vector<std::uint64_t> room(bits() / 64 + 1);
    Limbs limbs{sign() < 0, room, room};
    std::int64_t top = 0, bottom = 0;
    detail::call(olp_rational_to_limbs, handle(), detail::length_of(room), limbs.numerator.data(),
                 limbs.denominator.data(), &top, &bottom);
    limbs.numerator.resize(static_cast<std::size_t>(top));
    limbs.denominator.resize(static_cast<std::size_t>(bottom));
    return limbs;
  }

  /// -1, 0 or 1.
  int sign() const { return detail::get<std::int32_t>(olp_rational_sign, handle()); }
  bool is_zero() const { return sign() == 0; }
  bool is_integer() const { return detail::get<std::int32_t>(olp_rational_is_integer, handle()) != 0; }
  /// The number of bits in the longer part.
  std::size_t bits() const { return detail::get_size(olp_rational_bits, handle()); }
  Rational numerator() const { return of(olp_rational_numerator, handle()); }
  Rational denominator() const { return of(olp_rational_denominator, handle()); }
  Rational abs() const { return of(olp_rational_abs, handle()); }
  Rational floor() const { return of(olp_rational_floor, handle()); }
  Rational ceil() const { return of(olp_rational_ceil, handle()); }
  /// The sign of `*this - other`.
  int compare(const Rational& other) const {
    return detail::get<std::int32_t>(olp_rational_compare, handle(), other.handle());
  }

  Rational operator-() const { return of(olp_rational_neg, handle()); }
  Rational& operator+=(const Rational& other) { return update(olp_rational_add, other); }
  Rational& operator-=(const Rational& other) { return update(olp_rational_sub, other); }
  Rational& operator*=(const Rational& other) { return update(olp_rational_mul, other); }
  Rational& operator/=(const Rational& other) { return update(olp_rational_div, other); }
  template <class T, IfInt64<T> = 0>
  Rational& operator*=(T factor) {
    detail::call(olp_rational_mul_int64, handle(), handle(), static_cast<std::int64_t>(factor));
    return *this;
  }
  /// `*this += a * b`, with no temporary. On integers, with a factor that fits a word, a run of these takes no memory.
  Rational& add_product(const Rational& a, const Rational& b) {
    detail::call(olp_rational_add_product, handle(), a.handle(), b.handle());
    return *this;
  }
  template <class T, IfInt64<T> = 0>
  Rational& add_product(T factor, const Rational& a) {
    detail::call(olp_rational_add_product_int64, handle(), a.handle(), static_cast<std::int64_t>(factor));
    return *this;
  }
  Rational& sub_product(const Rational& a, const Rational& b) {
    detail::call(olp_rational_sub_product, handle(), a.handle(), b.handle());
    return *this;
  }
  friend Rational operator+(const Rational& a, const Rational& b) {
    return of(olp_rational_add, a.handle(), b.handle());
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    return of(olp_rational_sub, a.handle(), b.handle());
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    return of(olp_rational_mul, a.handle(), b.handle());
  }
  template <class T, IfInt64<T> = 0>
  friend Rational operator*(const Rational& a, T factor) {
    return of(olp_rational_mul_int64, a.handle(), static_cast<std::int64_t>(factor));
  }
  template <class T, IfInt64<T> = 0>
  friend Rational operator*(T factor, const Rational& a) {
    return a * factor;
  }
  friend Rational operator/(const Rational& a, const Rational& b) {
    return of(olp_rational_div, a.handle(), b.handle());
  }
  friend bool operator==(const Rational& a, const Rational& b) { return a.compare(b) == 0; }
  friend bool operator!=(const Rational& a, const Rational& b) { return a.compare(b) != 0; }
  friend bool operator<(const Rational& a, const Rational& b) { return a.compare(b) < 0; }
  friend bool operator<=(const Rational& a, const Rational& b) { return a.compare(b) <= 0; }
  friend bool operator>(const Rational& a, const Rational& b) { return a.compare(b) > 0; }
  friend bool operator>=(const Rational& a, const Rational& b) { return a.compare(b) >= 0; }
  friend Rational abs(const Rational& a) { return a.abs(); }
  friend Rational floor(const Rational& a) { return a.floor(); }
  friend Rational ceil(const Rational& a) { return a.ceil(); }
  friend std::ostream& operator<<(std::ostream& out, const Rational& a) { return out << a.to_string(); }
  /// Reads one word exactly. If it is no number, the stream fails and `a` stays as it was.
  friend std::istream& operator>>(std::istream& in, Rational& a) {
    std::string word;
    if (!(in >> word)) return in;
    try {
      a = Rational(word);
    } catch (const OutOfMemory&) {
      throw;
    } catch (const Error&) {
      in.setstate(std::ios::failbit);
    }
    return in;
  }

  /// For calls to the C ABI. The Rational still owns it.
  olp_rational* handle() noexcept { return handle_.get(); }
  const olp_rational* handle() const noexcept { return handle_.get(); }

 private:
  template <class Function, class... Operands>
  static Rational of(Function function, Operands... operands) {
    Rational result;
    detail::call(function, result.handle(), operands...);
    return result;
  }
  template <class Function>
  Rational& update(Function function, const Rational& other) {
    detail::call(function, handle(), handle(), other.handle());
    return *this;
  }

  detail::Owned<olp_rational, olp_rational_free> handle_;
};

namespace detail {

/// Calls a C function whose last argument is a rational output.
template <class... Arguments>
Rational get_rational(Arguments... arguments) {
  Rational value;
  call(arguments..., value.handle());
  return value;
}

}  // namespace detail
}  // namespace olp

#endif
