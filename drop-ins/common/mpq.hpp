// GMP's fractions in and out, with no memory taken for those that fit machine words.
#ifndef ORACLELP_DROP_INS_MPQ_HPP
#define ORACLELP_DROP_INS_MPQ_HPP

#include <gmp.h>

#include "calls.hpp"

namespace olp::drop_in {

static_assert(std::is_same_v<mp_limb_t, std::uint64_t> && sizeof(long) == 8, "GMP's limbs must be those of the C ABI");

inline Rational rational_of(mpq_srcptr value) {
  const mpz_srcptr top = mpq_numref(value), bottom = mpq_denref(value);
  Rational result;
  call(olp_rational_set_limbs, result.handle(), (mpz_sgn(top) < 0) != (mpz_sgn(bottom) < 0),
       static_cast<std::int64_t>(mpz_size(top)), mpz_limbs_read(top), static_cast<std::int64_t>(mpz_size(bottom)),
       mpz_limbs_read(bottom));
  return result;
}

inline void assign(mpq_ptr out, const Rational& value) {
  const std::size_t bits = value.bits();
  std::int64_t top = 0, bottom = 0;
  if (bits < 64) {
    call(olp_rational_to_int64, value.handle(), &top, &bottom);
    return mpq_set_si(out, top, static_cast<unsigned long>(bottom));
  }
  const auto room = static_cast<mp_size_t>(bits / 64 + 1);
  call(olp_rational_to_limbs, value.handle(), room, mpz_limbs_write(mpq_numref(out), room),
       mpz_limbs_write(mpq_denref(out), room), &top, &bottom);
  mpz_limbs_finish(mpq_numref(out), value.sign() * top);
  mpz_limbs_finish(mpq_denref(out), bottom);
}

/// Collects the entries of an olp_numbers.
class MpqList {
 public:
  void push(mpq_srcptr value) {
    const mpz_srcptr top = mpq_numref(value), bottom = mpq_denref(value);
    if (mpz_sgn(bottom) > 0 && mpz_fits_slong_p(top) && mpz_fits_slong_p(bottom)) {
      return words_.push_back({mpz_get_si(top), mpz_get_si(bottom)});
    }
    large_.emplace_back(words_.size(), rational_of(value));
    words_.push_back({0, 1});
  }
  /// No bound: `side` is -1 below and 1 above.
  void push_none(int side) { words_.push_back({side, 0}); }

  /// Valid until the next call on the list.
  const olp_numbers* view() {
    view_ = {OLP_FRACTION, words_.data()};
    if (large_.empty()) return &view_;
    small_.clear();
    handles_.assign(words_.size(), nullptr);
    for (const auto& [place, value] : large_) handles_[place] = value.handle();
    for (std::size_t k = 0; k < words_.size(); ++k) {
      if (!handles_[k] && words_[k].denominator != 0) handles_[k] = small_.emplace_back(words_[k]).handle();
    }
    view_ = {OLP_RATIONAL, handles_.data()};
    return &view_;
  }

 private:
  std::vector<Fraction> words_;
  std::vector<std::pair<std::size_t, Rational>> large_;
  std::vector<Rational> small_;
  std::vector<const olp_rational*> handles_;
  olp_numbers view_{};
};

}  // namespace olp::drop_in

#endif
