// Osi's own unit tests, in one mode. The arguments are that mode and the folder of COIN-OR's sample files.
#include <OsiOlpSolverInterface.hpp>
#include <OsiUnitTests.hpp>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  using Mode = OsiOlpSolverInterface::Mode;
  const OsiOlpSolverInterface empty(std::string(argv[1]) == "exact" ? Mode::exact : Mode::certified);
  const std::string samples = std::string(argv[2]) + "/";
  OsiRowCutUnitTest(&empty, samples);
  OsiColCutUnitTest(&empty, samples);
  OsiRowCutDebuggerUnitTest(&empty, samples);
  OsiSolverInterfaceCommonUnitTest(&empty, samples, samples);

  using Outcome = OsiUnitTest::TestOutcome;
  OsiUnitTest::outcomes.print();
  for (const auto& [name, severity] :
       {std::pair("passed", Outcome::PASSED), {"warnings", Outcome::WARNING}, {"errors", Outcome::ERROR}}) {
    int total = 0, expected = 0;
    OsiUnitTest::outcomes.getCountBySeverity(severity, total, expected);
    std::cout << name << ": " << total << '\n';
  }
}
