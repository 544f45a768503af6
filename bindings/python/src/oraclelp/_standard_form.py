"""An LP in standard form, solved through its dual as the paper has it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from ._arrays import LOWER, UPPER, ArrayLike, Limits, is_single, numbers
from ._caller import BoundsOutput
from ._enums import Outcome, StopReason, outcome_of, reason_of
from ._native import ffi, lib
from ._oracles import Oracle
from ._pool import tagged
from ._rationals import Number, Vector
from ._records import TaggedValue
from ._settings import OptionValue
from ._solver import Solver


@dataclass(frozen=True)
class StandardFormAnswer:
    """`lower` and `upper` are proven bounds on the optimum. `amounts` is a feasible x if there is an upper one."""

    outcome: Outcome
    stop_reason: StopReason | None
    lower: Fraction | None
    upper: Fraction | None
    amounts: list[TaggedValue]
    ray: list[TaggedValue]
    prices: list[Fraction]


class StandardForm:
    """`min c x` over `x >= 0` and rows with one side or two equal ones, whose columns only a pricing routine knows.

    That routine is shown prices y, or a ray of them. It gives a column with entries a and cost c as the row
    `a y <= c`, if y violates that. Options, statistics and a float routine go on the solver `dual`.
    """

    def __init__(
        self,
        lower: Iterable[Number | None] | ArrayLike | None,
        upper: Limits,
        pricer: Oracle,
        **options: OptionValue,
    ) -> None:
        if lower is None or is_single(lower):
            above = numbers(upper, "upper", None, UPPER)
            count, below = above.count, numbers(lower, "lower", above.count, LOWER)
        else:
            below = numbers(lower, "lower", None, LOWER)
            count, above = below.count, numbers(upper, "upper", below.count, UPPER)
        self.dual = Solver("minimize", **options)
        self.dual._handle.call(lib.olp_load_standard_form, count, below, above)
        self.dual.set_oracle(pricer, rays=True)

    def solve(self) -> StandardFormAnswer:
        handle, codes, ends = self.dual._handle, ffi.new("int32_t[2]"), BoundsOutput()
        amounts, ray, prices = Vector(), Vector(), Vector()

        def answer() -> StandardFormAnswer:
            vectors = tagged(handle, amounts), tagged(handle, ray), prices.dense(self.dual.column_count)
            lower, upper = ends.read()
            return StandardFormAnswer(outcome_of(codes[0]), reason_of(codes[1]), lower, upper, *vectors)

        outputs = codes, codes + 1, *ends.arguments, amounts, ray, prices
        return handle.run(lib.olp_solve_standard_form, *outputs, then=answer)
