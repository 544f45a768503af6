// SCIP's exact LP, its numbers, and the guard that turns an exception into a SCIP_RETCODE.
#ifndef ORACLELP_DROP_INS_SCIP_INTERFACE_HPP
#define ORACLELP_DROP_INS_SCIP_INTERFACE_HPP

#include <lpiexact/lpiexact.h>
#include <scip/pub_message.h>
#include <scip/rational.h>
#include <scip/rationalgmp.h>

#include <climits>
#include <utility>

#include "common/mpq.hpp"
#include "common/names.hpp"

namespace olp::drop_in::scip {

/// For limits, which SCIP gives as doubles. Its rationals have an infinity of their own.
inline constexpr double infinity = 1e100;

struct Parameters {
  int from_scratch = FALSE, lp_info = FALSE, iteration_limit = INT_MAX, threads = 1;
  double upper_limit = infinity, lower_limit = -infinity, time_limit = infinity;
};

}  // namespace olp::drop_in::scip

struct SCIP_LPiExact {
  olp::Solver solver;
  olp::drop_in::Names columns{olp::Kind::column}, rows{olp::Kind::row};
  olp::drop_in::scip::Parameters parameters;
  SCIP_MESSAGEHDLR* messages = nullptr;
  /// SCIP never takes back SCIP_LPPAR_FROMSCRATCH, so a basis that was given since the last solve overrides it.
  bool basis_is_given = false;
  int iterations = 0;
};

namespace olp::drop_in::scip {

inline SCIP_RETCODE retcode_of(std::int32_t code, SCIP_RETCODE otherwise) {
  switch (code) {
    case OLP_ERROR_MEMORY:
      return SCIP_NOMEMORY;
    case OLP_ERROR_STATE:
    case OLP_ERROR_NULL:
      return SCIP_INVALIDCALL;
    case OLP_ERROR_INTERNAL:
    case OLP_ERROR_PANIC:
      return SCIP_LPERROR;
    default:
      return otherwise;
  }
}

inline SCIP_RETCODE report(const char* function, const char* message, SCIP_RETCODE code) {
  SCIPmessagePrintError("oraclelp: %s: %s\n", function, message);
  return code;
}

/// Runs `body`. If it throws, that is reported; `bad_input` is the code for a fault in the arguments or in a file.
template <class Body>
SCIP_RETCODE guard(const char* function, const void* lpi, Body body, SCIP_RETCODE bad_input = SCIP_INVALIDDATA) {
  try {
    needed(lpi, "lpi");
    body();
    return SCIP_OKAY;
  } catch (const Error& error) {
    return report(function, error.what(), retcode_of(error.code(), bad_input));
  } catch (const std::exception&) {
    return report(function, "the system refused memory", SCIP_NOMEMORY);
  }
}

/// For the functions that return no code: a failure is reported, and claims nothing.
template <class Test>
SCIP_Bool holds(const char* function, const void* lpi, Test test) {
  bool result = false;
  guard(function, lpi, [&] { result = test(); });
  return result;
}

/// `side` is -1 for lower bounds and 1 for upper ones, which may be infinite that way, and 0 for other numbers.
inline MpqList list_of(SCIP_RATIONAL* const* values, const char* name, std::size_t count, int side = 0) {
  MpqList list;
  needed(values, name, count);
  for (std::size_t k = 0; k < count; ++k) {
    SCIP_RATIONAL* const value = needed(values[k], name);
    if (!SCIPrationalIsAbsInfinity(value)) {
      list.push(*SCIPrationalGetGMP(value));
    } else if (SCIPrationalGetSign(value) == side) {
      list.push_none(side);
    } else {
      const char* const text = SCIPrationalIsInfinity(value) ? "plus infinity" : "minus infinity";
      throw Error(OLP_ERROR_NUMBER, name + ("[" + std::to_string(k)) + "] cannot be " + text);
    }
  }
  return list;
}

inline Rational finite(const SCIP_RATIONAL* value, const char* name) {
  auto* const readable = const_cast<SCIP_RATIONAL*>(needed(value, name));
  if (SCIPrationalIsAbsInfinity(readable)) refuse(name, "infinite", "finite", OLP_ERROR_NUMBER);
  return rational_of(*SCIPrationalGetGMP(readable));
}

/// Sets SCIP's rationals.
class Writer {
 public:
  Writer() { mpq_init(scratch_); }
  ~Writer() { mpq_clear(scratch_); }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  void put(SCIP_RATIONAL* out, const Rational& value) {
    assign(scratch_, value);
    SCIPrationalSetGMP(needed(out, "an output"), scratch_);
  }
  void put(SCIP_RATIONAL* out, const std::optional<Rational>& bound, int side) {
    bound ? put(out, *bound) : put_infinity(out, side);
  }
  static void put_infinity(SCIP_RATIONAL* out, int sign) {
    (sign > 0 ? SCIPrationalSetInfinity : SCIPrationalSetNegInfinity)(needed(out, "an output"));
  }
  /// Copying a zero is much faster than setting one, which SCIP would compare with its infinity.
  static void clear(SCIP_RATIONAL** out, std::size_t count) {
    if (count != 0) SCIPrationalSetReal(needed(needed(out, "an output")[0], "an output"), 0.0);
    for (std::size_t k = 1; k < count; ++k) SCIPrationalSetRational(needed(out[k], "an output"), out[0]);
  }
  void spread(SCIP_RATIONAL** out, std::size_t count, const detail::Vector& vector) {
    clear(out, count);
    for_each_entry(vector, [&](std::size_t index, const Rational& value) { put(out[index], value); });
  }

 private:
  mpq_t scratch_;
};

/// The numbers from `first` to `last`, of `count`. SCIP names an empty range by a `last` just before `first`.
inline std::vector<int> range_of(int first, int last, std::size_t count) {
  if (first < 0 || last < first - 1 || last >= static_cast<std::int64_t>(count)) {
    refuse("the range", std::to_string(first) + " to " + std::to_string(last),
           "increasing, from 0 and below " + std::to_string(count), OLP_ERROR_INDEX);
  }
  std::vector<int> range;
  for (int k = first; k <= last; ++k) range.push_back(k);
  return range;
}

/// Makes the next solve start from the basis of all rows.
inline void clear_basis(Solver& solver) {
  Statuses basis(solver);
  basis.columns.assign(basis.columns.size(), OLP_AT_LOWER);
  basis.rows.assign(basis.rows.size(), OLP_BASIC);
  set_basis(solver, basis);
}

/// A copy of the solver that has SCIP's names, for a file.
inline Solver named_copy(const SCIP_LPIEXACT& lpi) {
  Solver copy = copy_of(lpi.solver);
  lpi.columns.publish(copy);
  lpi.rows.publish(copy);
  return copy;
}

}  // namespace olp::drop_in::scip

#endif
