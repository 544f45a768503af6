// The interface's life, parameters, solves and solution.
#include <CoinWarmStartBasis.hpp>
#include <cstring>
#include <numeric>

#include "OsiOlpSolverInterface.hpp"
#include "session.hpp"

using namespace olp::osi;

namespace {

enum Message { solved, resolved, library_line };

/// A host's handler is given these.
const CoinMessages& own_messages() {
  static const CoinMessages all = [] {
    CoinMessages list(3);
    std::strcpy(list.source_, "Olp");
    list.addMessage(solved, CoinOneMessage(0, 1, "%s, with bound %.12g after %d iterations"));
    list.addMessage(resolved, CoinOneMessage(1, 2, "%s, with bound %.12g after %d iterations"));
    list.addMessage(library_line, CoinOneMessage(2, 3, "%s"));
    return list;
  }();
  return all;
}

/// Sends the library's log to a handler that wants it, for the length of a solve.
class Listening {
 public:
  Listening(olp::Solver& solver, CoinMessageHandler& handler) : solver_(handler.logLevel() >= 3 ? &solver : nullptr) {
    if (!solver_) return;
    solver.set_log(
        [&handler](const char* line) { handler.message(library_line, own_messages()) << line << CoinMessageEol; });
  }
  Listening(const Listening&) = delete;
  Listening& operator=(const Listening&) = delete;
  ~Listening() {
    try {
      if (solver_) solver_->set_log(nullptr);
    } catch (const olp::Error&) {
      // The solver is poisoned, and logs no more.
    }
  }

 private:
  olp::Solver* solver_;
};

olp::Rays rays_of(bool takes_rays) { return takes_rays ? olp::Rays::yes : olp::Rays::no; }

std::vector<double*> one_ray(const std::vector<double>& values) {
  std::vector<double*> rays(1);
  std::copy(values.begin(), values.end(), rays[0] = new double[values.size()]);
  return rays;
}

}  // namespace

OsiOlpSolverInterface::OsiOlpSolverInterface(Mode mode)
    : session_(guarded("OsiOlpSolverInterface", [] { return std::make_unique<Session>(); })) {
  setMode(mode);
  setDefaults();
}

OsiOlpSolverInterface::OsiOlpSolverInterface(const OsiOlpSolverInterface& other)
    : OsiSolverInterface(other),
      session_(guarded("clone", [&] { return std::make_unique<Session>(*other.session_); })) {}

OsiOlpSolverInterface& OsiOlpSolverInterface::operator=(const OsiOlpSolverInterface& other) {
  if (this == &other) return *this;
  auto copy = guarded("operator=", [&] { return std::make_unique<Session>(*other.session_); });
  OsiSolverInterface::operator=(other);
  session_ = std::move(copy);
  return *this;
}

OsiOlpSolverInterface::~OsiOlpSolverInterface() = default;

OsiSolverInterface* OsiOlpSolverInterface::clone(bool copyData) const {
  return copyData ? new OsiOlpSolverInterface(*this) : new OsiOlpSolverInterface(getMode());
}

void OsiOlpSolverInterface::reset() { *this = OsiOlpSolverInterface(); }

void OsiOlpSolverInterface::setDefaults() {
  OsiSolverInterface::setStrParam(OsiSolverName, "oraclelp");
  OsiSolverInterface::setDblParam(OsiPrimalTolerance, session_->tolerance);
  OsiSolverInterface::setDblParam(OsiDualTolerance, session_->tolerance);
  OsiSolverInterface::setIntParam(OsiMaxNumIteration, COIN_INT_MAX);
}

OsiOlpSolverInterface::Mode OsiOlpSolverInterface::getMode() const {
  return session_->is_exact ? Mode::exact : Mode::certified;
}

void OsiOlpSolverInterface::setMode(Mode mode) { session_->is_exact = mode == Mode::exact; }

void OsiOlpSolverInterface::setOracle(Oracle oracle, bool takesRays) {
  guarded("setOracle", [&] {
    const bool is_given = static_cast<bool>(oracle);
    olp::Solver& solver = session_->solver();
    is_given ? solver.set_oracle(std::move(oracle), rays_of(takesRays)) : solver.set_oracle(nullptr);
    session_->backend.has_exact_oracle = is_given;
    if (is_given) session_->forget_ending();
  });
}

void OsiOlpSolverInterface::setFloatOracle(Oracle oracle, bool takesRays) {
  guarded("setFloatOracle", [&] {
    const auto shared = oracle ? std::make_shared<Oracle>(std::move(oracle)) : nullptr;
    const auto ask = [shared](const olp::Query& x, olp::Cuts& cuts) { return (*shared)(x, cuts); };
    olp::Solver& solver = session_->solver();
    shared ? solver.set_float_oracle(ask, rays_of(takesRays)) : solver.set_float_oracle(nullptr);
    session_->backend.float_oracle = shared;
    session_->backend.float_rays = rays_of(takesRays);
    if (shared) session_->forget_ending();
  });
}

void OsiOlpSolverInterface::setOption(const std::string& name, const std::string& value) {
  guarded("setOption", [&] {
    if (name == "iteration_limit") throw olp::Error(OLP_ERROR_ARGUMENT, "set OsiMaxNumIteration for iteration_limit");
    session_->backend.solver.set_option(name, value);
  });
}

olp::Result OsiOlpSolverInterface::getResult() const {
  return guarded("getResult", [&] { return session_->solver().result(); });
}

const olp::Solver& OsiOlpSolverInterface::getSolver() const {
  return guarded("getSolver", [&]() -> const olp::Solver& { return session_->solver(); });
}

bool OsiOlpSolverInterface::setIntParam(OsiIntParam key, int value) {
  if (key < 0 || key >= OsiLastIntParam || value < 0 || (key == OsiNameDiscipline && value > 2)) return false;
  return OsiSolverInterface::setIntParam(key, value);
}

bool OsiOlpSolverInterface::setDblParam(OsiDblParam key, double value) {
  const bool is_tolerance = key == OsiPrimalTolerance || key == OsiDualTolerance;
  if (key < 0 || key >= OsiLastDblParam || std::isnan(value) || (is_tolerance && value < 0)) return false;
  if ((is_tolerance || key == OsiObjOffset) && std::isinf(value)) return false;
  OsiSolverInterface::setDblParam(key, value);
  takeParameters();
  return true;
}

// Also before a solve, since copyParameters goes round the setters.
void OsiOlpSolverInterface::takeParameters() {
  double offset = 0;
  getDblParam(OsiObjOffset, offset);
  session_->set_offset(offset);
  getDblParam(OsiPrimalTolerance, session_->tolerance);
}

bool OsiOlpSolverInterface::setStrParam(OsiStrParam key, const std::string& value) {
  return key == OsiProbName && OsiSolverInterface::setStrParam(key, value);
}

void OsiOlpSolverInterface::solve(const char* method, OsiIntParam iterationLimit, bool heedsLimit) {
  int iterations = 0;
  double limit = infinity;
  takeParameters();
  getIntParam(iterationLimit, iterations);
  if (heedsLimit) getDblParam(OsiDualObjectiveLimit, limit);
  guarded(method, [&] {
    const Listening listening(session_->backend.solver, *handler_);
    session_->solve(limit, iterations);
    // Cbc keeps the duals' addresses across a solve, but not across one from a hot start.
    if (isProvenOptimal() && iterationLimit != OsiMaxNumIterationHotStart) session_->duals();
  });
  bool is_quiet = false, is_in_search = false;
  getHintParam(OsiDoInBranchAndCut, is_in_search);
  if (is_in_search && isAbandoned()) {
    // Cbc would take the node for infeasible, and call what is left optimal.
    const std::string reason = olp::to_string(session_->backend.solver.result().stop_reason());
    throw CoinError("an LP of the search was stopped: " + reason, method, "OsiOlpSolverInterface");
  }
  getHintParam(OsiDoReducePrint, is_quiet);
  const Message message = heedsLimit || is_quiet ? resolved : solved;
  if (handler_->logLevel() < (message == solved ? 1 : 2)) return;
  handler_->message(message, own_messages())
      << olp_status_name(status_of(session_->backend.solver)) << getObjValue() << getIterationCount() << CoinMessageEol;
}

void OsiOlpSolverInterface::initialSolve() { solve("initialSolve", OsiMaxNumIteration, false); }

void OsiOlpSolverInterface::resolve() { solve("resolve", OsiMaxNumIteration, true); }

void OsiOlpSolverInterface::markHotStart() {
  guarded("markHotStart", [&] { session_->mark_hot_start(); });
}

void OsiOlpSolverInterface::solveFromHotStart() {
  guarded("solveFromHotStart", [&] { session_->return_to_hot_start(); });
  solve("solveFromHotStart", OsiMaxNumIterationHotStart, true);
}

void OsiOlpSolverInterface::unmarkHotStart() {
  guarded("unmarkHotStart", [&] { session_->unmark_hot_start(); });
}

bool OsiOlpSolverInterface::isAbandoned() const { return session_->outcome.ending == Ending::abandoned; }
bool OsiOlpSolverInterface::isProvenOptimal() const { return session_->outcome.ending == Ending::optimal; }
bool OsiOlpSolverInterface::isProvenPrimalInfeasible() const { return session_->outcome.ending == Ending::infeasible; }
bool OsiOlpSolverInterface::isProvenDualInfeasible() const { return session_->outcome.ending == Ending::unbounded; }

bool OsiOlpSolverInterface::isIterationLimitReached() const {
  return session_->outcome.ending == Ending::iteration_limit;
}

bool OsiOlpSolverInterface::isPrimalObjectiveLimitReached() const {
  double limit = 0;
  getDblParam(OsiPrimalObjectiveLimit, limit);
  if (std::abs(limit) >= least_infinity || !(isProvenOptimal() || isProvenDualInfeasible())) return false;
  return getObjSense() * getObjValue() < getObjSense() * limit;
}

bool OsiOlpSolverInterface::isDualObjectiveLimitReached() const {
  const Outcome& outcome = session_->outcome;
  if (outcome.ending == Ending::infeasible) return true;
  double limit = 0;
  getDblParam(OsiDualObjectiveLimit, limit);
  if (std::abs(limit) >= least_infinity || outcome.ending == Ending::unsolved) return false;
  // A solve that had this limit would have proven it, with the rows widened, if that could be done.
  if (limit == outcome.cutoff) return outcome.ending == Ending::cutoff;
  return getObjSense() * getObjValue() > getObjSense() * limit;
}

CoinWarmStart* OsiOlpSolverInterface::getEmptyWarmStart() const { return new CoinWarmStartBasis(); }

const double* OsiOlpSolverInterface::getColSolution() const {
  const Outcome& outcome = session_->outcome;
  if (outcome.values == Source::own_part) return outcome.x.data();
  return guarded("getColSolution", [&] { return session_->values().x.data(); });
}

const double* OsiOlpSolverInterface::getRowActivity() const {
  return guarded("getRowActivity", [&] { return session_->values().activities.data(); });
}

const double* OsiOlpSolverInterface::getRowPrice() const {
  return guarded("getRowPrice", [&] { return session_->duals().prices.data(); });
}

const double* OsiOlpSolverInterface::getReducedCost() const {
  return guarded("getReducedCost", [&] { return session_->duals().reduced.data(); });
}

double OsiOlpSolverInterface::getObjValue() const {
  return session_->outcome.value ? *session_->outcome.value : OsiSolverInterface::getObjValue();
}

int OsiOlpSolverInterface::getIterationCount() const { return session_->outcome.iterations; }

std::vector<double*> OsiOlpSolverInterface::getDualRays(int maxNumRays, bool fullRay) const {
  if (maxNumRays < 1 || !isProvenPrimalInfeasible()) return {};
  std::vector<double> ray = guarded("getDualRays", [&] { return session_->ray(); });
  if (ray.empty()) return {};
  // Osi weighs rows as a x <= b, and gives the bound at which each column stands a weight that is not negative.
  const auto columns = ray.begin() + getNumRows();
  std::transform(ray.begin(), columns, ray.begin(), [](double y) { return 0 - y; });
  const double noise =
      1e-10 * std::accumulate(ray.begin(), columns, 0.0, [](double a, double y) { return std::max(a, std::abs(y)); });
  std::transform(columns, ray.end(), columns, [&](double z) { return std::abs(z) > noise ? std::abs(z) : 0; });
  if (!fullRay) ray.erase(columns, ray.end());
  return one_ray(ray);
}

std::vector<double*> OsiOlpSolverInterface::getPrimalRays(int maxNumRays) const {
  if (maxNumRays < 1 || !isProvenDualInfeasible()) return {};
  return one_ray(guarded("getPrimalRays", [&] { return session_->ray(); }));
}

void OsiOlpSolverInterface::setColSolution(const double* colsol) {
  Outcome& outcome = session_->outcome;
  guarded("setColSolution", [&] { needed(colsol, "colsol", outcome.x.size()); });
  if (outcome.values != Source::basis && std::equal(outcome.x.begin(), outcome.x.end(), colsol)) return;
  std::copy_n(colsol, outcome.x.size(), outcome.x.begin());
  outcome.values = Source::own_part;
  outcome.value.reset();
  outcome.is_basis_optimal = false;
}

void OsiOlpSolverInterface::setRowPrice(const double* rowprice) {
  Outcome& outcome = session_->outcome;
  guarded("setRowPrice", [&] { needed(rowprice, "rowprice", outcome.prices.size()); });
  std::copy_n(rowprice, outcome.prices.size(), outcome.prices.begin());
  outcome.duals = Source::own_part;
}
