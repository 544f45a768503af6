// Which types are numbers, and one number of any of them.
#ifndef ORACLELP_NUMBER_HPP
#define ORACLELP_NUMBER_HPP

#include <cctype>

#include "rational.hpp"

namespace olp {

/// Specialise this to pass numbers of another type, as gmp.hpp does: `static Rational convert(const T&)`.
template <class T, class = void>
struct NumberTraits {};

/// As bounds or sides: there are none.
inline constexpr std::nullopt_t none = std::nullopt;

struct Ones {};
/// As coefficients: all are 1, which is stored in no space.
inline constexpr Ones ones{};

namespace detail {

template <class T, class = void>
inline constexpr bool has_traits = false;
template <class T>
inline constexpr bool has_traits<T, std::void_t<decltype(NumberTraits<T>::convert(std::declval<const T&>()))>> = true;

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class T>
inline constexpr bool is_text = std::is_same_v<T, const char*> || std::is_same_v<T, char*>;

/// The format in which the C ABI reads an array of T as it is, or 0.
template <class T>
inline constexpr std::int32_t format_of = std::is_same_v<T, double>                        ? OLP_DOUBLE
                                          : std::is_same_v<T, Fraction>                    ? OLP_FRACTION
                                          : is_text<T>                                     ? OLP_TEXT
                                          : !std::is_integral_v<T> || !std::is_signed_v<T> ? 0
                                          : sizeof(T) == 8                                 ? OLP_INT64
                                          : sizeof(T) == 4                                 ? OLP_INT32
                                                                                           : 0;

template <class T>
inline constexpr bool is_number =
    format_of<T> != 0 || std::is_integral_v<T> || is_double_word<T> || std::is_same_v<T, float> ||
    std::is_same_v<T, std::string> || std::is_same_v<T, Rational> || has_traits<T>;
template <class T>
inline constexpr bool is_number<std::optional<T>> = is_number<T>;

/// What a parameter does with its numbers. Only a bound or a side can be missing.
enum class Role { number, lower, upper };

/// A null handle would read as "no bound".
inline const olp_rational* usable(const Rational& value) {
  if (value.handle() == nullptr) throw Error(OLP_ERROR_NULL, "a Rational was used after it was moved from");
  return value.handle();
}

/// An entry of a list that the C ABI cannot read as it is. It means what it would mean there.
class Number {
 public:
  Number(std::nullopt_t) {}
  Number(const char* text) { set(text); }
  template <class T, std::enable_if_t<is_number<T>, int> = 0>
  Number(const T& value) {
    set(value);
  }

  /// The handle for a C call, which is null for no bound. `name` and `place` are for the message if it cannot be that.
  const olp_rational* handle(Role role, const char* name, std::size_t place) const {
    const bool may_be_none = infinite_as_ != Role::number;
    if (value_ && (role == Role::number || !may_be_none)) return usable(*value_);
    if (role != Role::number && (!may_be_none || role == infinite_as_)) return nullptr;
    const char* cause = role == Role::lower   ? "plus infinity cannot be a lower bound"
                        : role == Role::upper ? "minus infinity cannot be an upper bound"
                                              : "only a bound or a side can be infinite or olp::none";
    throw Error(OLP_ERROR_NUMBER, name + ("[" + std::to_string(place)) + "]: " + cause);
  }

 private:
  template <class T>
  void set(const T& value) {
    if constexpr (is_optional<T>) {
      if (value) set(*value);
    } else if constexpr (has_traits<T>) {
      value_ = NumberTraits<T>::convert(value);
    } else if constexpr (std::is_same_v<T, std::string>) {
      set(c_text(value));
    } else if constexpr (is_text<T>) {
      if (value != nullptr) set_text(value);
    } else if constexpr (std::is_floating_point_v<T>) {
      const double real = as_double(value);
      if (is_infinite(real) || is_largest(real)) mark_infinite(has_sign_bit(real), !has_sign_bit(real));
      if (!is_infinite(real)) value_ = real;
    } else if constexpr (std::is_same_v<T, Fraction>) {
      if (value.denominator == 0) mark_infinite(value.numerator == -1, value.numerator == 1);
      if (infinite_as_ == Role::number) value_ = value;
    } else {
      if constexpr (format_of<T> == OLP_INT64) mark_infinite(value == INT64_MIN, value == INT64_MAX);
      value_ = value;
    }
  }

  void set_text(const char* text) {
    std::string word(text);
    for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    const char* const space = " \t\n\f\r";
    word.erase(word.find_last_not_of(space) + 1).erase(0, word.find_first_not_of(space));
    const bool is_negative = word[0] == '-';
    word.erase(0, is_negative || word[0] == '+');
    if (word == "inf" || word == "infinity") return mark_infinite(is_negative, !is_negative);
    value_.emplace(text);
  }

  void mark_infinite(bool below, bool above) {
    infinite_as_ = below ? Role::lower : above ? Role::upper : Role::number;
  }

  std::optional<Rational> value_;
  /// The role in which it stands for no bound. DBL_MAX and INT64_MAX have a value too.
  Role infinite_as_ = Role::number;
};

}  // namespace detail
}  // namespace olp

#endif
