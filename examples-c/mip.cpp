// The exact optimum of a mixed-integer program, by the library's branch-and-cut.
#include <iostream>
#include <oraclelp/files.hpp>

#include "common/report.hpp"
#include "common/search_runner.hpp"

namespace {

int mip(const CommandLine& command) {
  olp::Solver lp = make_solver(command);
  SearchRunner runner(command, lp);
  if (const auto rounds = command.number("--cut-rounds", 0, 1000)) lp.set_option("cut_rounds", *rounds);
  load_model(command, lp);

  olp::Search search(lp);
  const Outcome root = runner.run_root(search);
  const auto cuts = int64_t(search.statistic("cuts"));
  const Outcome outcome = runner.run(search);

  size_t integers = 0;
  for (size_t column = 0; column < lp.column_count(); column++) integers += lp.is_integer(column);
  std::cout << "integer_columns: " << integers << "\nroot_cuts: " << cuts << '\n';
  if (root.bound) std::cout << "root_bound_decimal: " << root.bound->to_decimal(10) << '\n';
  const int exit_code = runner.report(outcome);
  if (search.has_point() && command.has("--solution")) {
    for (const auto& [column, value] : search.point()) {
      std::cout << "value " << value << " column " << lp.name(olp::Key::column(column)) << '\n';
    }
  }
  if (const auto path = command.text("--certificate")) search.write_proof(*path);
  return exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  const Usage usage{"mip", "The exact optimum of the mixed-integer program in an MPS or LP file.",
                    search_options({{"--cut-rounds", "N", "at most N rounds of cuts at the root (default 60)"},
                                    {"--solution", "", "print the columns of the solution that are not zero"}})};
  return run_program(usage, argc, argv, mip);
}
