// A parameter type that takes the caller's own numbers and containers, without a copy where the C ABI can read them.
//
// Like std::string_view, it may point into what it was made from: pass it, and do not keep it.
#ifndef ORACLELP_ARRAYS_HPP
#define ORACLELP_ARRAYS_HPP

#include "indices.hpp"
#include "number.hpp"

namespace olp {

namespace detail {

inline void check_length(const char* name, std::size_t given, std::size_t wanted) {
  if (given == wanted) return;
  throw Error(OLP_ERROR_ARGUMENT, std::string("the length of ") + name + " is " + std::to_string(given) +
                                      ", but must be " + std::to_string(wanted));
}

}  // namespace detail

/// One number that stands for all, or a container or braced list of numbers.
///
/// A number is an integer, a double, a Fraction, a Rational or text, or a std::optional of one. As a bound or a side,
/// `olp::none`, an empty optional, an infinity, DBL_MAX, INT64_MIN, INT64_MAX and "inf" all mean that there is none.
class Numbers {
 public:
  Numbers() = default;
  Numbers(std::nullopt_t) {}
  Numbers(Ones) : view_{OLP_ONES, nullptr} {}
  Numbers(const char* text) : view_{OLP_TEXT | OLP_REPEATED, nullptr} { single_.text = text; }

  template <class T, std::enable_if_t<detail::is_number<T>, int> = 0>
  Numbers(const T& value) {
    set_single(value);
  }
  template <class Range, std::enable_if_t<!detail::is_number<Range> && !std::is_same_v<detail::Element<Range>, char> &&
                                              detail::is_number<detail::Element<Range>>,
                                          int> = 0>
  Numbers(const Range& values) {
    set_all(values);
  }
  template <class T, std::enable_if_t<detail::is_number<T>, int> = 0>
  Numbers(std::initializer_list<T> values) {
    set_all(values);
  }
  /// A braced list of mixed types, such as `{1, "1/3", olp::none}`.
  Numbers(std::initializer_list<detail::Number> values) { set_mixed(values); }

  /// The first `count` entries of an array.
  template <class T>
  static Numbers from(const T* values, std::size_t count) {
    return detail::Span<T>{values, count};
  }

  /// The number of entries, unless one stands for all.
  std::optional<std::size_t> size() const noexcept { return size_; }

  /// The view for a C call that reads `count` numbers. `name` is for the message if they are not that.
  const olp_numbers* view(const char* name, std::size_t count) const {
    if (view_.format == 0 && count > 0) {
      throw Error(OLP_ERROR_NULL, name + std::string(" is empty or olp::none, but only a bound or a side can be"));
    }
    return view_as(detail::Role::number, name, count);
  }
  /// The same for bounds or sides, which is null if there are none.
  const olp_numbers* as_lower(std::size_t count) const { return view_as(detail::Role::lower, "lower", count); }
  const olp_numbers* as_upper(std::size_t count) const { return view_as(detail::Role::upper, "upper", count); }
  /// Whether it is `olp::none`, or an empty optional.
  bool is_none() const noexcept { return view_.format == 0; }

 private:
  /// Entries that had to be made into rationals, with a view for each role, since one call may use two.
  struct Mixed {
    std::vector<detail::Number> entries;
    mutable std::vector<const olp_rational*> handles[3];
    mutable olp_numbers views[3];
  };

  const olp_numbers* view_as(detail::Role role, const char* name, std::size_t count) const {
    detail::check_length(name, size_.value_or(count), count);
    if (mixed_ != nullptr) {
      auto& handles = mixed_->handles[static_cast<int>(role)];
      handles.resize(count);
      for (std::size_t k = 0; k < count; ++k) handles[k] = mixed_->entries[k].handle(role, name, k);
      return &(mixed_->views[static_cast<int>(role)] = {OLP_RATIONAL, handles.data()});
    }
    if ((view_.format & OLP_REPEATED) != 0) view_.values = &single_;
    return is_none() ? nullptr : &view_;
  }

  template <class T>
  static bool fits_word(T value) {
    return std::is_signed_v<T> || static_cast<std::uint64_t>(value) < std::uint64_t{INT64_MAX};
  }

  template <class T>
  void set_single(const T& value) {
    const auto set = [&](std::int32_t format, auto& field, auto entry) {
      view_.format = format | OLP_REPEATED;
      field = entry;
    };
    if constexpr (detail::is_optional<T>) {
      if (value) set_single(*value);
    } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, float>) {
      set(OLP_DOUBLE, single_.real, detail::as_double(value));
    } else if constexpr (detail::is_double_word<T>) {
      set_single(keep(Rational(value)));
    } else if constexpr (std::is_integral_v<T>) {
      fits_word(value) ? set(OLP_INT64, single_.word, static_cast<std::int64_t>(value))
                       : set_single(keep(Rational(value)));
    } else if constexpr (std::is_same_v<T, Fraction>) {
      set(OLP_FRACTION, single_.fraction, value);
    } else if constexpr (detail::is_text<T>) {
      set(OLP_TEXT, single_.text, value);
    } else if constexpr (std::is_same_v<T, std::string>) {
      set(OLP_TEXT, single_.text, detail::c_text(value));
    } else if constexpr (std::is_same_v<T, Rational>) {
      set(OLP_RATIONAL, single_.rational, detail::usable(value));
    } else {
      set_single(keep(NumberTraits<T>::convert(value)));
    }
  }

  template <class Range>
  void set_all(const Range& values) {
    using T = detail::Element<Range>;
    constexpr bool is_stored = std::is_lvalue_reference_v<decltype(*std::begin(values))>;
    size_ = static_cast<std::size_t>(std::distance(std::begin(values), std::end(values)));
    const auto convert = [&](std::int32_t format, auto entry) {
      std::vector<decltype(entry(std::declval<const T&>()))> entries;
      entries.reserve(*size_);
      for (const auto& value : values) entries.push_back(entry(value));
      view_ = {format, keep(std::move(entries)).data()};
    };
    if constexpr (detail::format_of<T> != 0 && detail::is_contiguous<Range>) {
      view_ = {detail::format_of<T>, std::data(values)};
    } else if constexpr (detail::format_of<T> != 0) {
      convert(detail::format_of<T>, [](T value) { return value; });
    } else if constexpr (std::is_same_v<T, float>) {
      convert(OLP_DOUBLE, [](float value) { return detail::as_double(value); });
    } else if constexpr (std::is_same_v<T, std::string> && is_stored) {
      convert(OLP_TEXT, detail::c_text);
    } else if constexpr (std::is_same_v<T, Rational> && is_stored) {
      convert(OLP_RATIONAL, detail::usable);
    } else {
      if constexpr (std::is_integral_v<T> && !detail::is_double_word<T>) {
        bool all_fit = true;
        for (const T value : values) all_fit = all_fit && fits_word(value);
        if (all_fit) return convert(OLP_INT64, [](T value) { return static_cast<std::int64_t>(value); });
      }
      set_mixed(values);
    }
  }

  template <class Range>
  void set_mixed(const Range& values) {
    Mixed mixed{};
    for (const detail::Element<Range>& value : values) mixed.entries.emplace_back(value);
    size_ = mixed.entries.size();
    view_.format = OLP_RATIONAL;
    mixed_ = &keep(std::move(mixed));
  }

  template <class T>
  const T& keep(T value) {
    auto kept = std::make_shared<const T>(std::move(value));
    storage_ = kept;
    return *kept;
  }

  /// Format 0 is no numbers at all. A repeated view points at `single_`, which moves with a copy.
  mutable olp_numbers view_{0, nullptr};
  union {
    Fraction fraction;
    double real;
    std::int64_t word;
    const char* text;
    const olp_rational* rational;
  } single_{};
  std::optional<std::size_t> size_;
  std::shared_ptr<const void> storage_;
  const Mixed* mixed_ = nullptr;
};

namespace detail {

/// The number of lines of a compressed matrix.
inline std::size_t line_count(const Starts& starts) { return starts.size() == 0 ? 0 : starts.size() - 1; }

/// Calls a C function with the arguments of one row, and then the `rest`.
template <class Function, class Handle, class... Rest>
void call_with_row(Function function, Handle* handle, const Indices& columns, const Numbers& values,
                   const Numbers& lower, const Numbers& upper, Rest... rest) {
  call(function, handle, length_of(columns), columns.data(), values.view("values", columns.size()), lower.as_lower(1),
       upper.as_upper(1), rest...);
}

/// Calls a C function with the arguments of compressed rows, and then the `rest`.
template <class Function, class Handle, class... Rest>
void call_with_rows(Function function, Handle* handle, const Starts& starts, const Indices& columns,
                    const Numbers& values, const Numbers& lower, const Numbers& upper, Rest... rest) {
  const std::size_t count = line_count(starts);
  call(function, handle, static_cast<std::int64_t>(count), length_of(columns), starts.data(), columns.data(),
       values.view("values", columns.size()), lower.as_lower(count), upper.as_upper(count), rest...);
}

}  // namespace detail
}  // namespace olp

#endif
