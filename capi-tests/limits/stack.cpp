// Measures the stack that calls take, on a thread whose stack was filled with a pattern.
#include <pthread.h>

#include <cstdio>
#include <random>

#include "check.hpp"

namespace {

// What docs/guarantees.md promises.
constexpr std::size_t promised_stack = 128 << 10;

void check_stack(const char* name, std::function<void()> work) {
  constexpr unsigned char pattern = 0xa5;
  std::vector<unsigned char> stack(16 * promised_stack, pattern);
  const unsigned char* top = nullptr;
  std::function<void()> marked = [&] {
    top = static_cast<const unsigned char*>(__builtin_frame_address(0));
    CHECK_THROWS(OLP_OK, work());
  };
  const auto start = [](void* function) -> void* {
    return (*static_cast<std::function<void()>*>(function))(), nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstack(&attributes, stack.data(), stack.size()) == 0);
  CHECK(pthread_create(&thread, &attributes, start, &marked) == 0 && pthread_join(thread, nullptr) == 0);
  pthread_attr_destroy(&attributes);
  const auto deepest = std::find_if(stack.begin(), stack.end(), [](unsigned char byte) { return byte != pattern; });
  const auto used = static_cast<std::size_t>(top - &*deepest);
  std::printf("%s: %zu KiB of stack\n", name, used >> 10);
  CHECK(used > 1000 && used <= promised_stack);
}

// Maximises the sum of `size` columns under as many dense rows, which are explicit or known to an oracle alone.
template <class Coefficient>
olp::Solver packing(int size, bool is_hidden, Coefficient coefficient) {
  olp::Solver lp;
  lp.add_columns(static_cast<std::size_t>(size), -1, 0, 1000);
  std::vector<olp::Row> rows;
  for (int i = 0; i < size; ++i) {
    olp::Row row{{}, {}, olp::none, 0};
    for (int j = 0; j < size; ++j) {
      row.columns.push_back(j);
      row.values.push_back(coefficient(i, j));
      *row.upper += row.values.back();
    }
    is_hidden ? rows.push_back(row) : void(lp.add_row(row));
  }
  if (!is_hidden) return lp;
  lp.set_oracle([rows](const olp::Query& x, olp::Cuts& cuts) {
    for (const olp::Row& row : rows) {
      if (x.violates(row)) return cuts.add(row);
    }
  });
  return lp;
}

olp::Rational hilbert(int i, int j) { return olp::Rational(1, i + j + 1); }

auto random_digits(std::size_t count) {
  return [count, random = std::mt19937()](int, int) mutable {
    std::string digits(count, '1');
    for (char& digit : digits) digit = static_cast<char>('1' + random() % 9);
    return olp::Rational(digits);
  };
}

void solve(olp::Solver&& lp) { CHECK_PRINTS(lp.solve().status(), "optimal"); }

}  // namespace

TEST(the_simplex_engine_keeps_to_the_promised_stack) {
  check_stack("presolve and lifting", [] { solve(packing(120, false, random_digits(3))); });
  check_stack("an oracle", [] { solve(packing(30, true, random_digits(2))); });
  check_stack("a Hilbert matrix", [] { solve(packing(24, false, hilbert)); });
  check_stack("long numbers", [] { solve(packing(4, false, random_digits(20000))); });
  check_stack("entries from 1e-400 to 1e400", [] {
    solve(packing(6, false, [](int i, int j) {
      return olp::Rational("1e" + std::to_string((i * 331 + j * j * 173 + i * j * 97) % 801 - 400));
    }));
  });
  check_stack("branching", [] {
    olp::Solver lp = packing(20, false, random_digits(2));
    lp.safe_bound();
    lp.solve();
    const std::vector<olp::BasisStatus> columns = lp.basis().columns;
    const auto basic = std::find(columns.begin(), columns.end(), olp::BasisStatus::basic) - columns.begin();
    lp.tableau_row(olp::Key::column(basic));
    lp.fork().strong_branch({basic}, 0.5, 50);
  });
}

TEST(the_geometric_engine_keeps_to_the_promised_stack) {
  for (const char* inner_method : {"volumetric", "ellipsoid", "rescaling"}) {
    for (const int size : {3, 100}) {
      check_stack((inner_method + (" on " + std::to_string(size))).c_str(), [&] {
        olp::Solver lp = packing(size, true, random_digits(1));
        lp.set_option("method", "geometric");
        lp.set_option("inner_method", inner_method);
        lp.set_option("early_finish", false);
        lp.set_option("oracle_call_limit", size == 3 ? 100 : 2);
        lp.set_option("iteration_limit", size == 3 ? 2000 : 5);
        lp.solve();
      });
    }
  }
  check_stack("a conic problem", [] {
    olp::conic::System system(2);
    system.set_oracle(separate_kite);
    CHECK(system.relative_interior().dimension == 2u);
  });
}

TEST(files_keep_to_the_promised_stack) {
  for (const char* path : {"stack.lp", "stack.mps", "stack.mps.gz"}) {
    check_stack(path, [&] {
      olp::Solver lp;
      olp::write_model(packing(30, false, random_digits(40)), path);
      olp::read_model(lp, path);
      lp.solve();
      olp::write_vipr(lp, "stack.vipr");
      CHECK(olp::verify_vipr(lp, "stack.vipr").optimum.lower == lp.result().objective());
    });
  }
}
