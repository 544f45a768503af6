"""A Pyomo model as an LP. Pyomo's own evaluation divides integers in floats, so expressions are walked here."""

from fractions import Fraction
from typing import Any

from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core import base
from pyomo.core.expr import numeric_expr, value

from ._errors import InvalidValueError
from ._rationals import Number, fraction, is_number
from ._solver import Solver

# The coefficients by column, and under the key None the constant.
Linear = dict[int | None, Fraction]
_ONE = Fraction(1)
_UNDERSTOOD = {
    base.Block,
    base.BuildAction,
    base.BuildCheck,
    base.Constraint,
    base.Expression,
    base.Objective,
    base.Param,
    base.RangeSet,
    base.Set,
    base.SetOf,
    base.Suffix,
    base.Var,
}


def _constant_of(linear: Linear) -> Fraction | None:
    return None if any(key is not None and value for key, value in linear.items()) else linear.get(None, Fraction(0))


class Translation:
    """The solver of a model, with the variable of each column and the constraint of each row."""

    def __init__(self, model: Any, solver: Solver) -> None:
        for kind in model.collect_ctypes(active=True, descend_into=True) - _UNDERSTOOD:
            if issubclass(kind, base.component.ActiveComponent):
                raise IncompatibleModelError(f"oraclelp takes no component of the type {kind.__name__}")
        objectives = list(model.component_data_objects(base.Objective, active=True))
        if len(objectives) > 1:
            raise IncompatibleModelError(f"oraclelp takes one objective, and the model has {len(objectives)}")
        self.variables: list[Any] = []
        self.constraints: list[Any] = list(model.component_data_objects(base.Constraint, active=True))
        self.has_objective = bool(objectives)
        self._columns: dict[int, int] = {}

        costs = self._linear(objectives[0], objectives[0]) if objectives else {}
        rows = [self._row(constraint) for constraint in self.constraints]
        for variable in self.variables:
            if not (variable.is_continuous() or variable.is_integer()):
                raise IncompatibleModelError(f"the domain of {variable.name} is no interval")
        solver.sense = "maximize" if objectives and not objectives[0].is_minimizing() else "minimize"
        solver.constant = costs.get(None, 0)
        solver.add_columns(
            [costs.get(j, 0) for j in range(len(self.variables))],
            [self._limit(variable.lower, variable) for variable in self.variables],
            [self._limit(variable.upper, variable) for variable in self.variables],
        )
        solver.add_rows([row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows])

    def _row(self, constraint: Any) -> tuple[dict[int, Fraction], Number | None, Number | None]:
        lower, body, upper = constraint.to_bounded_expression()
        terms = self._linear(body, constraint)
        constant = terms.get(None, Fraction(0))
        lower, upper = (self._limit(side, constraint) for side in (lower, upper))
        lower, upper = (side - constant if isinstance(side, Fraction) else side for side in (lower, upper))
        return {column: value for column, value in terms.items() if column is not None}, lower, upper

    def _limit(self, limit: Any, owner: Any) -> Number | None:
        """A bound or a side. An infinite one stays a float."""
        if isinstance(limit, (numeric_expr.MaxExpression, numeric_expr.MinExpression)):
            parts = [part for part in (self._limit(part, owner) for part in limit.args) if part is not None]
            choose = max if isinstance(limit, numeric_expr.MaxExpression) else min
            return choose(parts, default=None)
        if limit is not None and not is_number(limit) and not limit.is_expression_type():
            limit = value(limit)
        if limit is None or (isinstance(limit, float) and abs(limit) == float("inf")):
            return limit
        try:
            return self._number(limit, owner)
        except InvalidValueError:
            # An expression in an infinite parameter, such as its negative.
            if abs(rounded := float(value(limit))) == float("inf"):
                return rounded
            raise

    def _number(self, expression: Any, owner: Any) -> Fraction:
        if (constant := _constant_of(self._linear(expression, owner))) is None:
            raise IncompatibleModelError(f"{owner.name} is not linear")
        return constant

    def _linear(self, expression: Any, owner: Any) -> Linear:
        """Sums and scalings wait in a list, since they may be nested deeper than Python can recurse."""
        terms: Linear = {}
        pending = [(expression, _ONE)]

        def add(key: int | None, amount: Fraction) -> None:
            terms[key] = terms[key] + amount if key in terms else amount

        while pending:
            node, scale = pending.pop()
            if is_number(node):
                add(None, scale * fraction(node, f"a number in {owner.name}"))
            elif node.is_variable_type() and not node.fixed:
                if id(node) not in self._columns:
                    self._columns[id(node)] = len(self.variables)
                    self.variables.append(node)
                add(self._columns[id(node)], scale)
            elif not node.is_expression_type():
                pending.append((value(node), scale))
            elif node.is_named_expression_type() or isinstance(node, numeric_expr.SumExpression):
                pending += [(part, scale) for part in reversed(node.args)]
            elif isinstance(node, numeric_expr.NegationExpression):
                pending.append((node.args[0], -scale))
            elif isinstance(node, numeric_expr.ProductExpression):
                left, right = node.args
                if not (is_number(left) or left.is_fixed()):
                    left, right = right, left
                pending.append((right, scale * self._number(left, owner)))
            elif isinstance(node, numeric_expr.DivisionExpression):
                pending.append((node.args[0], scale / self._number(node.args[1], owner)))
            elif isinstance(node, numeric_expr.PowExpression) and self._number(node.args[1], owner) == 1:
                pending.append((node.args[0], scale))
            elif isinstance(node, numeric_expr.Expr_ifExpression):
                pending.append((node.args[1 if self._number(node.args[0], owner) else 2], scale))
            else:
                # Powers, `abs`, `min` and `max` of fractions are exact. Other functions give Pyomo's float.
                pending.append((node._apply_operation([self._number(part, owner) for part in node.args]), scale))
        return terms
