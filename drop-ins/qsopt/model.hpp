// A QSopt LP: the solver, with the senses and the names that QSopt has beside it. Nothing here depends on the host's
// numbers.
#ifndef ORACLELP_DROP_INS_QSOPT_MODEL_HPP
#define ORACLELP_DROP_INS_QSOPT_MODEL_HPP

#include "common/names.hpp"
#include "parameters.hpp"

namespace olp::drop_in::qsopt {

struct Model {
  Model() = default;
  Model(const Model& other);

  void set_objective_sense(int objsense);
  void delete_rows(int count, const int* list);
  /// A row's right-hand side, or nothing if that is infinite.
  std::optional<Rational> right_side(int row) const;
  /// The sides of a row of this sense: 'L', 'G' or 'E'.
  static Bounds sides_of(int sense, const std::optional<Rational>& right_side);
  void change_right_side(int row, const std::optional<Rational>& side);
  void change_sense(int row, int sense);

  /// Gives the QS_LP_ status.
  int solve();
  int status() const;
  /// QSopt keeps an optimum when basic rows are deleted. The library does not, so it is found again when it is read.
  void recover_optimum();
  /// Throws unless there is an outcome other than infeasible.
  void need_solution() const;

  void get_basis(char* cstat, char* rstat) const;
  Statuses basis_from(const char* cstat, const char* rstat) const;
  Statuses basis_from(const QSbasis& basis) const;
  /// Its arrays are from malloc.
  QSbasis saved_basis() const;

  void read(const char* path, const char* filetype);
  void write(const char* path, const char* filetype) const;
  void write(std::FILE* file, const char* filetype) const;
  void read_basis(const char* path);
  void write_basis(const QSbasis* basis, const char* path) const;

  Solver solver;
  Names columns{Kind::column}, rows{Kind::row};
  /// 'L', 'G' or 'E' for each row, or 'R' for a range from a file, whose right-hand side is its lower side.
  std::vector<char> senses;
  Parameters parameters;
  /// That of the certified mode. Without one, solves are exact.
  std::optional<double> tolerance;

 private:
  Solver named_copy() const;
  bool has_unread_optimum() const;

  bool was_solved_ = false;
  /// The solver's revision after the last deletion that left the basis optimal.
  std::optional<std::int64_t> optimal_revision_;
};

}  // namespace olp::drop_in::qsopt

#endif
