#include "model.hpp"

#include <strings.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace olp::drop_in::qsopt {
namespace {

/// Ours, by a column's status less '0'.
constexpr std::int32_t column_statuses[] = {OLP_AT_LOWER, OLP_BASIC, OLP_AT_UPPER, OLP_AT_ZERO};

std::size_t status_number(const char* statuses, std::size_t k, const char* name, char last) {
  if (statuses[k] < '0' || statuses[k] > last) {
    const std::string entry = name + ("[" + std::to_string(k)) + "]";
    refuse(entry.c_str(), "the character " + std::to_string(statuses[k]), std::string("from '0' to '") + last + "'");
  }
  return static_cast<std::size_t>(statuses[k] - '0');
}

bool is_lp_format(const char* filetype) {
  if (strcasecmp(needed(filetype, "filetype"), "LP") == 0) return true;
  if (strcasecmp(filetype, "MPS") == 0) return false;
  refuse("filetype", filetype, "LP or MPS");
}

[[noreturn]] void fail_io(const std::string& what) { throw Error(OLP_ERROR_IO, what + ": " + std::strerror(errno)); }

/// The library writes only to paths.
struct TemporaryFile {
  TemporaryFile() {
    const char* const folder = std::getenv("TMPDIR");
    path = std::string(folder && *folder ? folder : P_tmpdir) + "/oraclelp-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0) fail_io("cannot make " + path);
    close(descriptor);
  }
  ~TemporaryFile() { std::remove(path.c_str()); }
  std::string path;
};

}  // namespace

Model::Model(const Model& other)
    : solver(copy_of(other.solver)),
      columns(other.columns),
      rows(other.rows),
      senses(other.senses),
      parameters(other.parameters),
      tolerance(other.tolerance),
      was_solved_(other.was_solved_) {
  parameters.forget_solver();
}

void Model::set_objective_sense(int objsense) {
  if (objsense != QS_MIN && objsense != QS_MAX) refuse("objsense", std::to_string(objsense), "QS_MIN or QS_MAX");
  const Sense sense = objsense == QS_MIN ? Sense::minimize : Sense::maximize;
  if (sense != solver.sense()) solver.set_sense(sense);
}

void Model::delete_rows(int count, const int* list) {
  std::vector<std::int32_t> statuses;
  const bool was_optimal = status() == QS_LP_OPTIMAL;
  if (was_optimal) statuses = basis_of(solver).rows;
  Names::renumber(senses, rows.remove(solver, count_of(count, "num"), list));
  if (was_optimal && std::all_of(list, list + count, [&](int row) { return statuses[row] == OLP_BASIC; })) {
    optimal_revision_ = get<std::int64_t>(olp_get_revision, solver.handle());
  }
}

bool Model::has_unread_optimum() const {
  return status_of(solver) == 0 && optimal_revision_ == get<std::int64_t>(olp_get_revision, solver.handle());
}

void Model::recover_optimum() {
  if (has_unread_optimum()) solve();
}

std::optional<Rational> Model::right_side(int row) const {
  Bounds sides = solver.sides(row);
  return senses[row] == 'L' ? std::move(sides.upper) : std::move(sides.lower);
}

Bounds Model::sides_of(int sense, const std::optional<Rational>& right_side) {
  if (sense == 'L') return {none, right_side};
  if (sense == 'G') return {right_side, none};
  if (sense == 'E') return {right_side, right_side};
  refuse("sense", "the character " + std::to_string(sense), "'L', 'G' or 'E'");
}

void Model::change_right_side(int row, const std::optional<Rational>& side) {
  Bounds sides = solver.sides(row);
  if (senses[row] == 'R') {
    sides = {side, *sides.upper + (side.value() - *sides.lower)};
  } else {
    sides = sides_of(senses[row], side);
  }
  solver.set_sides(row, sides.lower, sides.upper);
}

void Model::change_sense(int row, int sense) {
  const std::optional<Rational> side = right_side(row);
  const Bounds sides = sides_of(sense, side);
  if (!side && sense != senses[row]) refuse("the right-hand side", "infinite", "finite to change the sense");
  solver.set_sides(row, sides.lower, sides.upper);
  senses[row] = static_cast<char>(sense);
}

int Model::solve() {
  parameters.apply(solver);
  if (tolerance) {
    call(olp_solve_within, solver.handle(), *tolerance, nullptr);
  } else {
    call(olp_solve, solver.handle(), nullptr);
  }
  was_solved_ = true;
  return status();
}

int Model::status() const {
  switch (status_of(solver)) {
    case 0:
      return has_unread_optimum() ? QS_LP_OPTIMAL : was_solved_ ? QS_LP_MODIFIED : QS_LP_UNSOLVED;
    case OLP_STATUS_OPTIMAL:
    case OLP_STATUS_WITHIN_TOLERANCE:
      return QS_LP_OPTIMAL;
    case OLP_STATUS_INFEASIBLE:
      return QS_LP_INFEASIBLE;
    case OLP_STATUS_UNBOUNDED:
      return QS_LP_UNBOUNDED;
    case OLP_STATUS_CUTOFF:
      return QS_LP_OBJ_LIMIT;
  }
  const auto reason = get<std::int32_t>(olp_solution_reason, solver.handle());
  if (reason == OLP_REASON_ITERATION_LIMIT) return QS_LP_ITER_LIMIT;
  return reason == OLP_REASON_TIME_LIMIT ? QS_LP_TIME_LIMIT : QS_LP_ABORTED;
}

void Model::need_solution() const {
  if (get<std::int32_t>(olp_solution_status, solver.handle()) == OLP_STATUS_INFEASIBLE) {
    throw Error(OLP_ERROR_STATE, "the LP is infeasible, and has no solution");
  }
}

void Model::get_basis(char* cstat, char* rstat) const {
  needed(cstat, "cstat", columns.size()), needed(rstat, "rstat", rows.size());
  const Statuses basis = basis_of(solver);
  for (const std::int32_t status : basis.columns) {
    *cstat++ =
        static_cast<char>('0' + (std::find(column_statuses, std::end(column_statuses), status) - column_statuses));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool is_upper = senses[i] == 'R' && basis.rows[i] == OLP_AT_UPPER;
    rstat[i] = basis.rows[i] == OLP_BASIC ? QS_ROW_BSTAT_BASIC : is_upper ? QS_ROW_BSTAT_UPPER : QS_ROW_BSTAT_LOWER;
  }
}

Statuses Model::basis_from(const char* cstat, const char* rstat) const {
  needed(cstat, "cstat", columns.size()), needed(rstat, "rstat", rows.size());
  Statuses basis(solver);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    basis.columns[j] = column_statuses[status_number(cstat, j, "cstat", QS_COL_BSTAT_FREE)];
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::int32_t status = column_statuses[status_number(rstat, i, "rstat", QS_ROW_BSTAT_UPPER)];
    basis.rows[i] = status != OLP_BASIC && senses[i] == 'L' ? OLP_AT_UPPER : status;
  }
  return basis;
}

Statuses Model::basis_from(const QSbasis& basis) const {
  if (basis.nstruct != length_of(columns))
    refuse("nstruct", std::to_string(basis.nstruct), std::to_string(columns.size()));
  if (basis.nrows != length_of(rows)) refuse("nrows", std::to_string(basis.nrows), std::to_string(rows.size()));
  return basis_from(basis.cstat, basis.rstat);
}

QSbasis Model::saved_basis() const {
  detail::Owned<char, std::free> cstat(static_cast<char*>(std::malloc(columns.size() + 1)));
  detail::Owned<char, std::free> rstat(static_cast<char*>(std::malloc(rows.size() + 1)));
  if (!cstat || !rstat) throw std::bad_alloc();
  get_basis(cstat.get(), rstat.get());
  return {static_cast<int>(columns.size()), static_cast<int>(rows.size()), cstat.release(), rstat.release()};
}

void Model::read(const char* path, const char* filetype) {
  const std::int32_t format = is_lp_format(filetype) ? OLP_FORMAT_LP : OLP_FORMAT_AUTO;
  call(olp_read_model, solver.handle(), needed(path, "filename"), format, 0, 0);
  columns = Names(Kind::column, solver);
  rows = Names(Kind::row, solver);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Bounds sides = solver.sides(i);
    senses.push_back(!sides.lower ? 'L' : !sides.upper ? 'G' : *sides.lower == *sides.upper ? 'E' : 'R');
  }
}

Solver Model::named_copy() const {
  Solver copy = copy_of(solver);
  columns.publish(copy);
  rows.publish(copy);
  return copy;
}

void Model::write(const char* path, const char* filetype) const {
  if (!path) return write(stdout, filetype);
  const std::int32_t format = is_lp_format(filetype) ? OLP_FORMAT_LP : OLP_FORMAT_FREE_MPS;
  call(olp_write_model, named_copy().handle(), path, format, 0);
}

void Model::write(std::FILE* file, const char* filetype) const {
  needed(file, "file");
  const TemporaryFile temporary;
  write(temporary.path.c_str(), filetype);
  const detail::Owned<std::FILE, std::fclose> written(std::fopen(temporary.path.c_str(), "rb"));
  if (!written) fail_io("cannot open " + temporary.path);
  char buffer[BUFSIZ];
  while (const std::size_t size = std::fread(buffer, 1, sizeof buffer, written.get())) {
    if (std::fwrite(buffer, 1, size, file) != size) fail_io("cannot write to the file");
  }
  if (std::ferror(written.get())) fail_io("cannot read " + temporary.path);
}

void Model::read_basis(const char* path) {
  Solver named = named_copy();
  call(olp_read_basis, named.handle(), needed(path, "filename"));
  set_basis(solver, basis_of(named));
}

void Model::write_basis(const QSbasis* basis, const char* path) const {
  Solver named = named_copy();
  if (basis) set_basis(named, basis_from(*basis));
  call(olp_write_basis, named.handle(), needed(path, "filename"));
}

}  // namespace olp::drop_in::qsopt
