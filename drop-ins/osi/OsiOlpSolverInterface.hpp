// oraclelp as a COIN-OR Osi solver, for Cbc, Cgl and any other program that is written for Osi. See docs/osi.md.
//
// It compiles as C++11. The oracles and the exact result use oraclelp.hpp, which it includes from C++17 on.
#ifndef OSI_OLP_SOLVER_INTERFACE_HPP
#define OSI_OLP_SOLVER_INTERFACE_HPP

#include <OsiSolverInterface.hpp>
#include <cstdint>
#include <functional>
#include <memory>

#if __cplusplus >= 201703L
#include <oraclelp.hpp>
#endif

namespace olp {
class Cuts;
class Query;
class Result;
class Solver;
enum class Verdict : std::int32_t;
namespace osi {
class Session;
struct Lines;
struct Ranges;
}  // namespace osi
}  // namespace olp

/// A call that fails throws a CoinError with the cause, and changes nothing. What an oracle throws comes out as it is.
class OsiOlpSolverInterface : virtual public OsiSolverInterface {
 public:
  enum class Mode {
    /// Points are within OsiPrimalTolerance, and proofs hold with the rows widened by it. Every bound is checked.
    certified,
    /// The exact answer for the doubles as given.
    exact,
  };
  using Oracle = std::function<olp::Verdict(const olp::Query&, olp::Cuts&)>;

  explicit OsiOlpSolverInterface(Mode mode = Mode::certified);
  OsiOlpSolverInterface(const OsiOlpSolverInterface& other);
  OsiOlpSolverInterface& operator=(const OsiOlpSolverInterface& other);
  ~OsiOlpSolverInterface() override;
  /// A clone shares the oracles. One without the data has none, and keeps only the mode.
  OsiSolverInterface* clone(bool copyData = true) const override;
  void reset() override;

  // What Osi has no word for.

  Mode getMode() const;
  void setMode(Mode mode);
  /// Sets the exact oracle, whose rows are lazy rows: no solve is optimal at a point that it cuts off. nullptr removes
  /// it, and the rows that the oracles have returned stay. While there is an oracle, columns cannot be deleted or
  /// replaced.
  void setOracle(Oracle oracle, bool takesRays = false);
  /// Sets the float oracle, which is drained before the exact one is asked.
  void setFloatOracle(Oracle oracle, bool takesRays = false);
  /// Sets an option of oraclelp by name. Its iteration limit is Osi's.
  void setOption(const std::string& name, const std::string& value);
  /// The checked answer of the last solve, in rationals. Throws if the LP or the basis has changed since.
  olp::Result getResult() const;
  /// The solver behind this one, for its statistics, its pool, exact tableau rows, and writing files.
  const olp::Solver& getSolver() const;

  // Solving.

  /// Solves to the end, whatever OsiDualObjectiveLimit is.
  void initialSolve() override;
  /// Ends early once a proof reaches OsiDualObjectiveLimit.
  void resolve() override;
  /// The library's exact branch-and-cut, with the oracles' rows. It leaves the bounds as they were.
  void branchAndBound() override;
  void markHotStart() override;
  void solveFromHotStart() override;
  void unmarkHotStart() override;

  bool setIntParam(OsiIntParam key, int value) override;
  bool setDblParam(OsiDblParam key, double value) override;
  bool setStrParam(OsiStrParam key, const std::string& value) override;

  bool isAbandoned() const override;
  bool isProvenOptimal() const override;
  bool isProvenPrimalInfeasible() const override;
  bool isProvenDualInfeasible() const override;
  bool isPrimalObjectiveLimitReached() const override;
  bool isDualObjectiveLimitReached() const override;
  bool isIterationLimitReached() const override;

  CoinWarmStart* getEmptyWarmStart() const override;
  CoinWarmStart* getWarmStart() const override;
  bool setWarmStart(const CoinWarmStart* warmstart) override;

  // The solution. It stays readable after a change, until the next solve.

  const double* getColSolution() const override;
  const double* getRowPrice() const override;
  const double* getReducedCost() const override;
  const double* getRowActivity() const override;
  /// After a solve, the checked bound, rounded outwards.
  double getObjValue() const override;
  int getIterationCount() const override;
  std::vector<double*> getDualRays(int maxNumRays, bool fullRay = false) const override;
  std::vector<double*> getPrimalRays(int maxNumRays) const override;
  void setColSolution(const double* colsol) override;
  void setRowPrice(const double* rowprice) override;

  // Reading the problem.

  int getNumCols() const override;
  int getNumRows() const override;
  CoinBigIndex getNumElements() const override;
  const double* getColLower() const override;
  const double* getColUpper() const override;
  const char* getRowSense() const override;
  const double* getRightHandSide() const override;
  const double* getRowRange() const override;
  const double* getRowLower() const override;
  const double* getRowUpper() const override;
  const double* getObjCoefficients() const override;
  double getObjSense() const override;
  bool isContinuous(int colIndex) const override;
  const CoinPackedMatrix* getMatrixByRow() const override;
  const CoinPackedMatrix* getMatrixByCol() const override;
  /// DBL_MAX. As in Clp, any bound of 1e27 or more in size is taken for it.
  double getInfinity() const override;

  // Changing the problem.

  using OsiSolverInterface::addCol;
  using OsiSolverInterface::addCols;
  using OsiSolverInterface::addRow;
  using OsiSolverInterface::addRows;
  using OsiSolverInterface::setColLower;
  using OsiSolverInterface::setColUpper;
  using OsiSolverInterface::setContinuous;
  using OsiSolverInterface::setInteger;

  void setObjCoeff(int elementIndex, double elementValue) override;
  void setObjCoeffSet(const int* indexFirst, const int* indexLast, const double* coeffList) override;
  void setObjective(const double* array) override;
  /// As in Clp, a change of the sense negates both objective limits.
  void setObjSense(double s) override;
  void setColLower(int elementIndex, double elementValue) override;
  void setColLower(const double* array) override;
  void setColUpper(int elementIndex, double elementValue) override;
  void setColUpper(const double* array) override;
  void setColBounds(int elementIndex, double lower, double upper) override;
  void setColSetBounds(const int* indexFirst, const int* indexLast, const double* boundList) override;
  void setRowLower(int elementIndex, double elementValue) override;
  void setRowUpper(int elementIndex, double elementValue) override;
  void setRowBounds(int elementIndex, double lower, double upper) override;
  void setRowSetBounds(const int* indexFirst, const int* indexLast, const double* boundList) override;
  void setRowType(int index, char sense, double rightHandSide, double range) override;
  void setRowSetTypes(const int* indexFirst, const int* indexLast, const char* senseList, const double* rhsList,
                      const double* rangeList) override;
  void setContinuous(int index) override;
  void setInteger(int index) override;

  void addCol(const CoinPackedVectorBase& vec, double collb, double colub, double obj) override;
  void addCols(int numcols, const CoinPackedVectorBase* const* cols, const double* collb, const double* colub,
               const double* obj) override;
  void addCols(int numcols, const CoinBigIndex* columnStarts, const int* rows, const double* elements,
               const double* collb, const double* colub, const double* obj) override;
  void deleteCols(int num, const int* colIndices) override;
  void addRow(const CoinPackedVectorBase& vec, double rowlb, double rowub) override;
  void addRow(const CoinPackedVectorBase& vec, char rowsen, double rowrhs, double rowrng) override;
  void addRows(int numrows, const CoinPackedVectorBase* const* rows, const double* rowlb, const double* rowub) override;
  void addRows(int numrows, const CoinPackedVectorBase* const* rows, const char* rowsen, const double* rowrhs,
               const double* rowrng) override;
  void addRows(int numrows, const CoinBigIndex* rowStarts, const int* columns, const double* element,
               const double* rowlb, const double* rowub) override;
  void applyRowCuts(int numberCuts, const OsiRowCut* cuts) override;
  void applyRowCuts(int numberCuts, const OsiRowCut** cuts) override;
  void deleteRows(int num, const int* rowIndices) override;
  void replaceMatrix(const CoinPackedMatrix& matrix) override;

  void loadProblem(const CoinPackedMatrix& matrix, const double* collb, const double* colub, const double* obj,
                   const double* rowlb, const double* rowub) override;
  void loadProblem(const CoinPackedMatrix& matrix, const double* collb, const double* colub, const double* obj,
                   const char* rowsen, const double* rowrhs, const double* rowrng) override;
  void loadProblem(int numcols, int numrows, const CoinBigIndex* start, const int* index, const double* value,
                   const double* collb, const double* colub, const double* obj, const double* rowlb,
                   const double* rowub) override;
  void loadProblem(int numcols, int numrows, const CoinBigIndex* start, const int* index, const double* value,
                   const double* collb, const double* colub, const double* obj, const char* rowsen,
                   const double* rowrhs, const double* rowrng) override;
  void assignProblem(CoinPackedMatrix*& matrix, double*& collb, double*& colub, double*& obj, double*& rowlb,
                     double*& rowub) override;
  void assignProblem(CoinPackedMatrix*& matrix, double*& collb, double*& colub, double*& obj, char*& rowsen,
                     double*& rowrhs, double*& rowrng) override;
  using OsiSolverInterface::readLp;
  int readLp(const char* filename, double epsilon = 1e-5) override;
  void writeMps(const char* filename, const char* extension = "mps", double objSense = 0.0) const override;

  // The simplex interface, in unchecked doubles. Osi cannot name an oracle's rows, so while one of them is tight there
  // is no basis to show, and the calls on the tableau throw.

  int canDoSimplexInterface() const override;
  void enableFactorization() const override;
  void disableFactorization() const override;
  bool basisIsAvailable() const override;
  void getBasisStatus(int* cstat, int* rstat) const override;
  int setBasisStatus(const int* cstat, const int* rstat) override;
  void getReducedGradient(double* columnReducedCosts, double* duals, const double* c) const override;
  void getBInvARow(int row, double* z, double* slack = nullptr) const override;
  void getBInvRow(int row, double* z) const override;
  void getBInvACol(int col, double* vec) const override;
  void getBInvCol(int col, double* vec) const override;
  void getBasics(int* index) const override;
  void enableSimplexInterface(bool doingPrimal) override;
  void disableSimplexInterface() override;
  /// In these three, row i is -1 - i, or on input also what getBasics calls it. As in Clp, its status and direction are
  /// those of its activity.
  int pivot(int colIn, int colOut, int outStatus) override;
  int primalPivotResult(int colIn, int sign, int& colOut, int& outStatus, double& t, CoinPackedVector* dx) override;
  int dualPivotResult(int& colIn, int& sign, int colOut, int outStatus, double& t, CoinPackedVector* dx) override;

 protected:
  void applyRowCut(const OsiRowCut& rc) override;
  void applyColCut(const OsiColCut& cc) override;

 private:
  void setDefaults();
  void takeParameters();
  void solve(const char* method, OsiIntParam iterationLimit, bool heedsLimit);
  void load(const olp::osi::Lines& lines, bool byColumn, int numcols, const double* collb, const double* colub,
            const double* obj, const olp::osi::Ranges& sides);
  void forgetColumnTypes();

  std::unique_ptr<olp::osi::Session> session_;
};

#endif
