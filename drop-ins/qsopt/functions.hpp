// The functions that QSopt and QSopt_ex share, defined once for each. The file that includes this one first defines:
//
// - the macro QS, which makes a function's name;
// - a `Field`; `Lp`, its Problem; and `Handle`, the type by which the host knows an Lp;
// - `Scalar`, `RightSide` and `Element`, the host's numbers as parameters and in an array;
// - `flat`, which gives any of those as a pointer to the Field's Number.

namespace {

using Lines = Lp::Lines;

template <class Body>
int guard(const char* function, Body body) {
  try {
    body();
    return 0;
  } catch (const Error& error) {
    qsopt::log.fail(function, error.what());
  } catch (const std::exception&) {
    qsopt::log.fail(function, "the system refused memory");
  }
  return 1;
}

template <class Body>
int guard(const char* function, Handle* handle, Body body) {
  return guard(function, [&] { body(static_cast<Lp*>(needed(handle, "p"))); });
}

template <class Fill>
Lp* make(const char* function, Fill fill) {
  Lp* made = nullptr;
  guard(function, [&] {
    auto p = std::make_unique<Lp>();
    fill(*p);
    made = p.release();
  });
  return made;
}

template <class Count>
int count(const char* function, Handle* handle, Count of) {
  int found = 0;
  guard(function, handle, [&](Lp* p) { found = static_cast<int>(of(p)); });
  return found;
}

int solve(const char* function, Handle* handle, int* status) {
  return guard(function, handle, [&](Lp* p) {
    const int found = p->solve();
    if (status) *status = found;
  });
}

/// A sense or a side, which the host passes as an int.
char letter(int code, const char* name) {
  if (code < 0 || code > CHAR_MAX) refuse(name, std::to_string(code), "a character");
  return static_cast<char>(code);
}

constexpr int zero = 0;

}  // namespace

Handle* QS(create_prob)(const char*, int objsense) {
  return make(__func__, [&](Lp& p) { p.set_objective_sense(objsense); });
}

Handle* QS(load_prob)(const char*, int ncols, int nrows, const int* cmatcnt, const int* cmatbeg, const int* cmatind,
                      const Element* cmatval, int objsense, const Element* obj, const Element* rhs, const char* sense,
                      const Element* lower, const Element* upper, const char** colnames, const char** rownames) {
  return make(__func__, [&](Lp& p) {
    count_of(ncols, "ncols"), count_of(nrows, "nrows");
    p.set_objective_sense(objsense);
    p.add_rows(nrows, nullptr, flat(rhs), sense, rownames);
    p.add_columns(ncols, {cmatcnt, cmatbeg, cmatind, flat(cmatval)}, flat(obj), flat(lower), flat(upper), colnames);
  });
}

Handle* QS(read_prob)(const char* filename, const char* filetype) {
  return make(__func__, [&](Lp& p) { p.read(filename, filetype); });
}

Handle* QS(copy_prob)(Handle* handle, const char*) {
  Lp* copy = nullptr;
  guard(__func__, handle, [&](Lp* p) { copy = new Lp(*p); });
  return copy;
}

void QS(free_prob)(Handle* handle) { delete static_cast<Lp*>(handle); }

int QS(write_prob)(Handle* handle, const char* filename, const char* filetype) {
  return guard(__func__, handle, [&](Lp* p) { p->write(filename, filetype); });
}

int QS(write_prob_file)(Handle* handle, FILE* file, const char* filetype) {
  return guard(__func__, handle, [&](Lp* p) { p->write(file, filetype); });
}

int QS(new_col)(Handle* handle, Scalar obj, Scalar lower, Scalar upper, const char* name) {
  return guard(__func__, handle, [&](Lp* p) {
    p->add_columns(1, {&zero, &zero, nullptr, nullptr}, flat(obj), flat(lower), flat(upper), &name);
  });
}

int QS(add_col)(Handle* handle, int cnt, const int* cmatind, const Element* cmatval, Scalar obj, Scalar lower,
                Scalar upper, const char* name) {
  return guard(__func__, handle, [&](Lp* p) {
    p->add_columns(1, {&cnt, &zero, cmatind, flat(cmatval)}, flat(obj), flat(lower), flat(upper), &name);
  });
}

int QS(add_cols)(Handle* handle, int num, const int* cmatcnt, const int* cmatbeg, const int* cmatind,
                 const Element* cmatval, const Element* obj, const Element* lower, const Element* upper,
                 const char** names) {
  return guard(__func__, handle, [&](Lp* p) {
    p->add_columns(num, {cmatcnt, cmatbeg, cmatind, flat(cmatval)}, flat(obj), flat(lower), flat(upper), names);
  });
}

int QS(new_row)(Handle* handle, Scalar rhs, int sense, const char* name) {
  return guard(__func__, handle, [&](Lp* p) {
    const char kind = letter(sense, "sense");
    p->add_rows(1, nullptr, flat(rhs), &kind, &name);
  });
}

int QS(add_row)(Handle* handle, int cnt, const int* rmatind, const Element* rmatval, RightSide rhs, int sense,
                const char* name) {
  return guard(__func__, handle, [&](Lp* p) {
    const Lines line{&cnt, &zero, rmatind, flat(rmatval)};
    const char kind = letter(sense, "sense");
    p->add_rows(1, &line, flat(rhs), &kind, &name);
  });
}

int QS(add_rows)(Handle* handle, int num, const int* rmatcnt, const int* rmatbeg, const int* rmatind,
                 const Element* rmatval, const Element* rhs, const char* sense, const char** names) {
  const Lines lines{rmatcnt, rmatbeg, rmatind, flat(rmatval)};
  return guard(__func__, handle, [&](Lp* p) { p->add_rows(num, &lines, flat(rhs), sense, names); });
}

int QS(delete_col)(Handle* handle, int colindex) {
  return guard(__func__, handle, [&](Lp* p) { p->columns.remove(p->solver, 1, &colindex); });
}

int QS(delete_cols)(Handle* handle, int num, const int* dellist) {
  return guard(__func__, handle, [&](Lp* p) { p->columns.remove(p->solver, count_of(num, "num"), dellist); });
}

int QS(delete_row)(Handle* handle, int rowindex) {
  return guard(__func__, handle, [&](Lp* p) { p->delete_rows(1, &rowindex); });
}

int QS(delete_rows)(Handle* handle, int num, const int* dellist) {
  return guard(__func__, handle, [&](Lp* p) { p->delete_rows(num, dellist); });
}

int QS(change_objsense)(Handle* handle, int objsense) {
  return guard(__func__, handle, [&](Lp* p) { p->set_objective_sense(objsense); });
}

int QS(change_objcoef)(Handle* handle, int colindex, Scalar coef) {
  return guard(__func__, handle, [&](Lp* p) { p->change_cost(colindex, flat(coef)); });
}

int QS(change_coef)(Handle* handle, int rowindex, int colindex, Scalar coef) {
  return guard(__func__, handle, [&](Lp* p) { p->change_coefficient(rowindex, colindex, flat(coef)); });
}

int QS(change_rhscoef)(Handle* handle, int rowindex, Scalar coef) {
  return guard(__func__, handle, [&](Lp* p) { p->change_rhs(rowindex, flat(coef)); });
}

int QS(change_sense)(Handle* handle, int rowindex, int sense) {
  return guard(__func__, handle, [&](Lp* p) { p->change_sense(rowindex, sense); });
}

int QS(change_bound)(Handle* handle, int colindex, int lu, Scalar bound) {
  return guard(__func__, handle, [&](Lp* p) {
    const char side = letter(lu, "lu");
    p->change_bounds(1, &colindex, &side, flat(bound));
  });
}

int QS(change_bounds)(Handle* handle, int num, const int* collist, const char* lu, const Element* bounds) {
  return guard(__func__, handle, [&](Lp* p) { p->change_bounds(num, collist, lu, flat(bounds)); });
}

int QS(get_colcount)(Handle* handle) {
  return count(__func__, handle, [&](Lp* p) { return p->columns.size(); });
}

int QS(get_rowcount)(Handle* handle) {
  return count(__func__, handle, [&](Lp* p) { return p->rows.size(); });
}

int QS(get_nzcount)(Handle* handle) {
  return count(__func__, handle, [&](Lp* p) { return p->solver.nonzero_count(); });
}

int QS(get_objsense)(Handle* handle, int* objsense) {
  return guard(__func__, handle,
               [&](Lp* p) { *needed(objsense, "objsense") = worse_sign(p->solver) > 0 ? QS_MIN : QS_MAX; });
}

int QS(get_obj)(Handle* handle, Element* obj) {
  return guard(__func__, handle, [&](Lp* p) { p->get_costs(flat(obj)); });
}

int QS(get_rhs)(Handle* handle, Element* rhs) {
  return guard(__func__, handle, [&](Lp* p) { p->get_rhs(flat(rhs)); });
}

int QS(get_senses)(Handle* handle, char* senses) {
  return guard(__func__, handle,
               [&](Lp* p) { std::copy(p->senses.begin(), p->senses.end(), needed(senses, "senses", p->rows.size())); });
}

int QS(get_bounds)(Handle* handle, Element* lower, Element* upper) {
  return guard(__func__, handle, [&](Lp* p) { p->get_bounds(flat(lower), flat(upper)); });
}

int QS(get_coef)(Handle* handle, int rowindex, int colindex, Element* coef) {
  return guard(__func__, handle,
               [&](Lp* p) { Field::put(needed(flat(coef), "coef"), p->solver.coefficient(rowindex, colindex)); });
}

int QS(get_column_index)(Handle* handle, const char* name, int* colindex) {
  return guard(__func__, handle, [&](Lp* p) { *needed(colindex, "colindex") = p->columns.find(needed(name, "name")); });
}

int QS(get_row_index)(Handle* handle, const char* name, int* rowindex) {
  return guard(__func__, handle, [&](Lp* p) { *needed(rowindex, "rowindex") = p->rows.find(needed(name, "name")); });
}

int QS(set_param)(Handle* handle, int which, int value) {
  return guard(__func__, handle, [&](Lp* p) { p->set_integer(which, value); });
}

int QS(get_param)(Handle* handle, int which, int* value) {
  return guard(__func__, handle, [&](Lp* p) { *needed(value, "value") = p->integer(which); });
}

int QS(opt_primal)(Handle* handle, int* status) { return solve(__func__, handle, status); }

int QS(opt_dual)(Handle* handle, int* status) { return solve(__func__, handle, status); }

int QS(get_solution)(Handle* handle, Element* value, Element* x, Element* pi, Element* slack, Element* rc) {
  return guard(__func__, handle,
               [&](Lp* p) { p->get_solution(flat(value), flat(x), flat(pi), flat(slack), flat(rc)); });
}

int QS(get_status)(Handle* handle, int* status) {
  return guard(__func__, handle, [&](Lp* p) {
    if (status) *status = p->status();
  });
}

int QS(get_objval)(Handle* handle, Element* value) {
  return guard(__func__, handle,
               [&](Lp* p) { p->get_solution(needed(flat(value), "value"), nullptr, nullptr, nullptr, nullptr); });
}

int QS(get_x_array)(Handle* handle, Element* x) {
  return guard(__func__, handle, [&](Lp* p) {
    p->get_solution(nullptr, needed(flat(x), "x", p->columns.size()), nullptr, nullptr, nullptr);
  });
}

int QS(get_pi_array)(Handle* handle, Element* pi) {
  return guard(__func__, handle, [&](Lp* p) {
    p->get_solution(nullptr, nullptr, needed(flat(pi), "pi", p->rows.size()), nullptr, nullptr);
  });
}

int QS(get_slack_array)(Handle* handle, Element* slack) {
  return guard(__func__, handle, [&](Lp* p) {
    p->get_solution(nullptr, nullptr, nullptr, needed(flat(slack), "slack", p->rows.size()), nullptr);
  });
}

int QS(get_rc_array)(Handle* handle, Element* rc) {
  return guard(__func__, handle, [&](Lp* p) {
    p->get_solution(nullptr, nullptr, nullptr, nullptr, needed(flat(rc), "rc", p->columns.size()));
  });
}

int QS(get_infeas_array)(Handle* handle, Element* pi) {
  return guard(__func__, handle, [&](Lp* p) { p->get_farkas(needed(flat(pi), "pi", p->rows.size())); });
}

int QS(get_basis_array)(Handle* handle, char* cstat, char* rstat) {
  return guard(__func__, handle, [&](Lp* p) { p->get_basis(cstat, rstat); });
}

int QS(load_basis_array)(Handle* handle, const char* cstat, const char* rstat) {
  return guard(__func__, handle, [&](Lp* p) { set_basis(p->solver, p->basis_from(cstat, rstat)); });
}

QSbasis* QS(get_basis)(Handle* handle) {
  QSbasis* basis = nullptr;
  guard(__func__, handle, [&](Lp* p) {
    detail::Owned<QSbasis, std::free> made(static_cast<QSbasis*>(std::malloc(sizeof(QSbasis))));
    if (!made) throw std::bad_alloc();
    *made = p->saved_basis();
    basis = made.release();
  });
  return basis;
}

int QS(load_basis)(Handle* handle, QSbasis* basis) {
  return guard(__func__, handle, [&](Lp* p) { set_basis(p->solver, p->basis_from(*needed(basis, "basis"))); });
}

void QS(free_basis)(QSbasis* basis) {
  if (basis) std::free(basis->cstat), std::free(basis->rstat), std::free(basis);
}

int QS(write_basis)(Handle* handle, QSbasis* basis, const char* filename) {
  return guard(__func__, handle, [&](Lp* p) { p->write_basis(basis, filename); });
}

int QS(read_and_load_basis)(Handle* handle, const char* filename) {
  return guard(__func__, handle, [&](Lp* p) { p->read_basis(filename); });
}

const olp_solver* QS(get_olp_solver)(Handle* handle) {
  return guard(__func__, handle, [](Lp*) {}) == 0 ? static_cast<Lp*>(handle)->solver.handle() : nullptr;
}
