// Times a step of an exact oracle's inner loop, on our numbers and on GMP's, and prints nanoseconds: arithmetic BITS
//
// Each way computes the same sums of small multiples of the entries of a real query, and must give the same total.
#include <gmpxx.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <functional>
#include <iostream>
#include <oraclelp/gmp.hpp>
#include <random>
#include <vector>

namespace {

constexpr std::size_t size = 200;
/// The ways take turns, and the fastest round of each counts, so that a busy moment favours none.
constexpr int rounds = 25;
constexpr int sums_per_round = 50;

struct Way {
  const char* name;
  std::function<mpq_class()> round;
  double nanoseconds = 1e30;
};

mpq_class as_mpq(const olp::Rational& value) { return olp::to_mpq(value); }
mpq_class as_mpq(const mpq_class& value) { return value; }

template <class Number, class Step>
Way stepping(const char* name, Step step) {
  return {name, [step] {
            Number sum = 0;
            for (int turn = 0; turn < sums_per_round; ++turn) {
              for (std::size_t j = 0; j < size; ++j) step(sum, j);
            }
            return as_mpq(sum);
          }};
}

void race(std::vector<Way> ways, const mpq_class& expected) {
  for (int round = 0; round < rounds; ++round) {
    for (Way& way : ways) {
      const std::clock_t start = std::clock();
      const mpq_class total = way.round();
      const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
      way.nanoseconds = std::min(way.nanoseconds, 1e9 * seconds / (size * sums_per_round));
      if (total != expected) throw std::runtime_error(std::string(way.name) + " gives another sum");
    }
  }
  for (const Way& way : ways) std::cout << way.name << ": " << way.nanoseconds << '\n';
}

void measure(const olp::Query& query, const std::vector<long>& k) {
  const olp::Scaled<olp::Rational> scaled = query.dense_big_integers();
  const std::vector<olp::Rational>&x = scaled.numerators, fractions = query.values().dense(size);
  const std::vector<mpq_class> gmp_fractions = olp::to_mpq(query);
  std::vector<mpz_class> z;
  std::vector<mpq_class> q;
  mpq_class expected = 0;
  for (std::size_t j = 0; j < size; ++j) {
    z.push_back(olp::to_mpz(x[j]));
    q.emplace_back(z[j]);
    expected += sums_per_round * k[j] * q[j];
  }
  const auto fused = [&](mpz_class& s, std::size_t j) {
    (k[j] < 0 ? mpz_submul_ui : mpz_addmul_ui)(s.get_mpz_t(), z[j].get_mpz_t(), std::labs(k[j]));
  };
  const auto dots = [&] {
    olp::Rational sum;
    for (int turn = 0; turn < sums_per_round; ++turn) sum += query.dot(k);
    return as_mpq(sum);
  };
  race({stepping<mpz_class>("mpz_class", [&](auto& s, std::size_t j) { s += k[j] * z[j]; }),
        stepping<mpz_class>("mpz_addmul", fused),
        stepping<mpq_class>("mpq_class", [&](auto& s, std::size_t j) { s += k[j] * q[j]; }),
        stepping<olp::Rational>("operators", [&](auto& s, std::size_t j) { s += k[j] * x[j]; }),
        stepping<olp::Rational>("add_product", [&](auto& s, std::size_t j) { s.add_product(k[j], x[j]); }),
        {"dot", dots}},
       expected);
  race({stepping<mpq_class>("mpq_class_on_fractions", [&](auto& s, std::size_t j) { s += k[j] * gmp_fractions[j]; }),
        stepping<olp::Rational>("operators_on_fractions", [&](auto& s, std::size_t j) { s += k[j] * fractions[j]; })},
       expected / olp::to_mpq(scaled.denominator));
}

}  // namespace

int main(int count, char** words) {
  const int bits = count == 2 ? std::atoi(words[1]) : 0;
  if (bits < 2) {
    std::cerr << "usage: arithmetic BITS\n";
    return 2;
  }
  gmp_randclass random(gmp_randinit_default);
  std::mt19937 small;
  mpz_class denominator = mpz_class(1) << (bits - 1);
  mpz_nextprime(denominator.get_mpz_t(), denominator.get_mpz_t());
  olp::Solver lp;
  std::vector<long> k;
  for (std::size_t j = 0; j < size; ++j) {
    const mpq_class value(random.get_z_range(denominator), denominator);
    lp.add_column(1, value, value);
    k.push_back(static_cast<long>(small() % 2001) - 1000);
  }
  lp.set_oracle([&](const olp::Query& query, olp::Cuts&) { measure(query, k); });
  return lp.solve().status() == olp::Status::optimal ? 0 : 1;
}
