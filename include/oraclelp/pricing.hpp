// What a pricing oracle and the callback for entries fill in, and how such callables are handed to the C ABI.
#ifndef ORACLELP_PRICING_HPP
#define ORACLELP_PRICING_HPP

#include "oracle.hpp"

namespace olp {

/// Whether an offered column is marked as an integer. Solving relaxes the mark.
enum class Integrality : std::int32_t { continuous = 0, integer = OLP_INTEGER };

/// Collects the columns of one pricing call. Each has lower bound 0, and its tag is its name. Without `values`, all
/// coefficients are 1. A call that is refused makes the solve fail, even if the pricer catches the exception.
class Offer {
 public:
  explicit Offer(olp_offer* handle) noexcept : handle_(handle) {}
  Offer(const Offer&) = delete;
  Offer& operator=(const Offer&) = delete;

  /// The number of explicit rows. The duals from this index on belong to pooled rows.
  std::size_t row_count() const { return detail::get_size(olp_offer_row_count, handle_); }

  /// Adds a column with its entries in the explicit rows. Those in pooled rows come from the callback for entries.
  void add(std::uint64_t tag, const Numbers& cost, const Indices& rows, const Numbers& values = ones,
           const Numbers& upper = none, Integrality mark = Integrality::continuous) {
    failing_the_solve([&] {
      detail::call(olp_offer_add, handle_, tag, cost.view("cost", 1), upper.as_upper(1), detail::length_of(rows),
                   rows.data(), values.view("values", rows.size()), detail::code_of(mark));
    });
  }
  /// Adds a column for each tag, in compressed column form.
  void add_columns(const std::vector<std::uint64_t>& tags, const Numbers& costs, const Numbers& upper,
                   const Starts& starts, const Indices& rows, const Numbers& values = ones,
                   Integrality mark = Integrality::continuous) {
    failing_the_solve([&] {
      const std::size_t count = detail::line_count(starts);
      detail::check_length("tags", tags.size(), count);
      const std::vector<std::int32_t> flags(count, detail::code_of(mark));
      detail::call(olp_offer_add_columns, handle_, detail::length_of(tags), tags.data(), costs.view("costs", count),
                   upper.as_upper(count), detail::length_of(rows), starts.size() == 0 ? nullptr : starts.data(),
                   rows.data(), values.view("values", rows.size()), flags.data());
    });
  }

  /// Lagrange's bound: the wanted columns outside the LP gain at most this in all. See olp_offer_state_gain.
  void state_gain(const Numbers& gain) {
    failing_the_solve([&] { detail::call(olp_offer_state_gain, handle_, gain.view("gain", 1)); });
  }
  /// Farley's bound: no column outside the LP is wanted once the duals are divided by this. Not for a ray.
  void state_factor(const Numbers& factor) {
    failing_the_solve([&] { detail::call(olp_offer_state_factor, handle_, factor.view("factor", 1)); });
  }

  /// The number of columns added in this call.
  std::size_t size() const { return detail::get_size(olp_offer_count, handle_); }
  bool empty() const { return size() == 0; }
  /// `separated` if a column was added in this call, and else `accept`; but `pass` if a stated gain or factor leaves
  /// room for a wanted column.
  Verdict verdict() const {
    const std::int32_t code = olp_offer_verdict(handle_);
    if (code < 0) detail::check(code, handle_);
    return static_cast<Verdict>(code);
  }

  olp_offer* handle() const noexcept { return handle_; }

 private:
  template <class Work>
  void failing_the_solve(Work work) {
    detail::or_give_up(olp_offer_fail, handle_, work);
  }

  olp_offer* handle_;
};

/// A row that the callback for entries is asked about: a pooled one, or an explicit one of a node that is restored.
struct TaggedRow {
  Key key;
  /// 0 for an explicit row.
  std::uint64_t tag;
};

/// Some rows and some columns, whose nonzero entries the callback adds. It ends with the call.
class Entries {
 public:
  explicit Entries(olp_entries* handle) noexcept : handle_(handle) {}
  Entries(const Entries&) = delete;
  Entries& operator=(const Entries&) = delete;

  /// Throws if a row is explicit, and so has no tag.
  std::vector<std::uint64_t> row_tags() const {
    std::vector<std::uint64_t> tags(detail::get_size(olp_entries_row_count, handle_));
    detail::call(olp_entries_rows, handle_, detail::length_of(tags), tags.data(), nullptr, nullptr);
    return tags;
  }
  /// The same rows, for a search that adds or removes explicit rows between its nodes.
  std::vector<TaggedRow> rows() const {
    std::vector<std::uint64_t> tags(detail::get_size(olp_entries_row_count, handle_));
    std::vector<std::int32_t> kinds(tags.size());
    std::vector<std::int64_t> indices(tags.size());
    detail::call(olp_entries_rows, handle_, detail::length_of(tags), tags.data(), kinds.data(), indices.data());
    std::vector<TaggedRow> found;
    for (std::size_t k = 0; k < tags.size(); ++k) found.push_back({{static_cast<Kind>(kinds[k]), indices[k]}, tags[k]});
    return found;
  }
  std::vector<std::uint64_t> column_tags() const {
    const std::size_t count = detail::get_size(olp_entries_column_count, handle_);
    return detail::get_array<std::uint64_t>(count, olp_entries_column_tags, handle_);
  }

  /// Gives the entry `values[k]` at the places `rows[k]` and `columns[k]` of those lists.
  void add(const Indices& rows, const Indices& columns, const Numbers& values = ones) {
    detail::or_give_up(olp_entries_fail, handle_, [&] {
      detail::check_length("columns", columns.size(), rows.size());
      detail::call(olp_entries_add, handle_, detail::length_of(rows), rows.data(), columns.data(),
                   values.view("values", rows.size()));
    });
  }

  olp_entries* handle() const noexcept { return handle_; }

 private:
  olp_entries* handle_;
};

/// A loaded column that has a tag.
struct PoolColumn {
  /// No later column gets it.
  std::int64_t id;
  std::uint64_t tag;
  /// The solves since the column was last basic or off its lower bound.
  std::int64_t age;
};

namespace detail {

template <class Callback>
struct AsPricer {
  static std::int32_t function(void* user, const olp_query* duals, olp_offer* offer) noexcept {
    return static_cast<Callback*>(user)->template judge<Offer>(duals, offer, olp_offer_fail);
  }
};

template <class Callback>
struct AsEntries {
  static std::int32_t function(void* user, olp_entries* handle) noexcept {
    auto& self = *static_cast<Callback*>(user);
    const bool returned = self.pending->attempt([&] {
      Entries entries(handle);
      std::invoke(self.function, entries);
    });
    return returned ? OLP_CONTINUE : olp_entries_fail(handle, "a callback threw an exception");
  }
};

}  // namespace detail
}  // namespace olp

#endif
