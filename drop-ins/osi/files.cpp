// The interface's files, where Osi's own code does not serve.
#include <CoinLpIO.hpp>
#include <CoinMessage.hpp>

#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

// Osi's own would leave a maximisation negated, and so its value and its duals too.
int OsiOlpSolverInterface::readLp(const char* filename, double epsilon) {
  guarded("readLp", [&] { needed(filename, "filename"); });
  CoinLpIO file;
  file.passInMessageHandler(handler_);
  try {
    file.readLp(filename, epsilon);
  } catch (const CoinError& error) {
    handler_->message(COIN_GENERAL_WARNING, messages_) << error.message() << CoinMessageEol;
    return -1;
  }
  const double sense = file.wasMaximization() ? -1 : 1;
  std::vector<double> costs(file.getObjCoefficients(), file.getObjCoefficients() + file.getNumCols());
  for (double& cost : costs) cost *= sense;
  loadProblem(*file.getMatrixByRow(), file.getColLower(), file.getColUpper(), costs.data(), file.getRowLower(),
              file.getRowUpper());
  setObjSense(sense);
  // As in Clp, only a maximisation keeps its constant.
  setDblParam(OsiObjOffset, sense < 0 ? -file.objectiveOffset() : 0);
  setStrParam(OsiProbName, file.getProblemName());
  setRowColNames(file);
  for (int j = 0; j < file.getNumCols(); ++j) {
    if (file.isInteger(j)) setInteger(j);
  }
  return 0;
}

void OsiOlpSolverInterface::writeMps(const char* filename, const char* extension, double objSense) const {
  guarded("writeMps", [&] {
    const std::string path =
        needed(filename, "filename") + (extension && *extension ? "." + std::string(extension) : "");
    std::vector<std::string> names;
    for (int i = 0; i < getNumRows(); ++i) names.push_back(getRowName(i));
    for (int j = 0; j < getNumCols(); ++j) names.push_back(getColName(j));
    std::vector<const char*> texts;
    for (const std::string& name : names) texts.push_back(name.c_str());
    const int extra_digits = 1, pairs_on_a_line = 2;
    if (writeMpsNative(path.c_str(), texts.data(), texts.data() + getNumRows(), extra_digits, pairs_on_a_line,
                       objSense)) {
      throw olp::Error(OLP_ERROR_IO, "cannot write " + path);
    }
  });
}
