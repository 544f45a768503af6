// Runs Cbc with Gomory, knapsack and rounding cuts on an MPS file, on Clp or on oraclelp, and prints `key: value`
// lines. With "plain" it calls the interface's own branchAndBound() instead.
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <OsiClpSolverInterface.hpp>
#include <OsiOlpSolverInterface.hpp>
#include <ctime>
#include <iomanip>
#include <iostream>

// It needs CbcModel.hpp before it.
#include <CbcCutGenerator.hpp>

namespace {

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void run_cbc(const OsiSolverInterface& solver) {
  CbcModel model(solver);
  CglGomory gomory;
  CglKnapsackCover knapsack;
  CglMixedIntegerRounding2 rounding;
  model.addCutGenerator(&gomory, -1, "Gomory");
  model.addCutGenerator(&knapsack, -1, "knapsack");
  model.addCutGenerator(&rounding, -1, "rounding");
  model.setLogLevel(0);
  const double start = processor_seconds();
  model.initialSolve();
  model.branchAndBound();
  std::cout << "seconds: " << processor_seconds() - start << "\nstatus: "
            << (model.isProvenOptimal()      ? "optimal"
                : model.isProvenInfeasible() ? "infeasible"
                                             : "stopped")
            << "\nobjective: " << model.getObjValue() << "\nnodes: " << model.getNodeCount()
            << "\niterations: " << model.getIterationCount()
            << "\ngomory_cuts: " << model.cutGenerator(0)->numberCutsInTotal() << '\n';
  if (const auto* ours = dynamic_cast<const OsiOlpSolverInterface*>(model.solver())) {
    for (const std::string& name : olp::Solver::statistic_names()) {
      std::cout << "lp_" << name << ": " << ours->getSolver().total_statistic(name) << '\n';
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() < 2 || (words[0] != "clp" && words[0] != "certified" && words[0] != "exact")) {
    std::cerr << "Usage: cbc_solve clp|certified|exact FILE [plain]\n";
    return 2;
  }
  OsiClpSolverInterface clp;
  OsiOlpSolverInterface ours(words[0] == "exact" ? OsiOlpSolverInterface::Mode::exact
                                                 : OsiOlpSolverInterface::Mode::certified);
  OsiSolverInterface& solver = words[0] == "clp" ? static_cast<OsiSolverInterface&>(clp) : ours;
  solver.messageHandler()->setLogLevel(0);
  solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
  if (solver.readMps(words[1].c_str(), "") != 0) return 2;
  std::cout << std::setprecision(15);
  try {
    if (words.size() == 2) {
      run_cbc(solver);
    } else {
      solver.branchAndBound();
      std::cout << "status: " << (solver.isProvenOptimal() ? "optimal" : "other")
                << "\nobjective: " << solver.getObjValue() << '\n';
    }
  } catch (const CoinError& error) {
    std::cerr << error.methodName() << ": " << error.message() << '\n';
    return 3;
  }
}
