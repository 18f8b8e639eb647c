"""What equations say of remainders: `x = 6 * y + 9 * z + 1` leaves 1 when divided by 3. Bounds cannot see that."""

from collections.abc import Callable
from math import gcd
from typing import Final, final

from translator.model.model import Model
from translator.model.records import REMAINDER, Arithmetic, Clause, Linear
from translator.model.sums import Sum, excess
from translator.model.variables import Variable

MAX_PASSES: Final = 6  # round a cycle of equations, a modulus could grow without end
MAX_MODULUS: Final = 1 << 40

Residue = tuple[int, int]  # a modulus and a remainder; with a modulus of 0, the value itself
ANY: Final[Residue] = (1, 0)


def use_divisibility(model: Model, poll: Callable[[], None]) -> None:
    """Refutes the model, or notes the step in which its objective moves."""
    residues = _Residues(model)
    for _ in range(MAX_PASSES):
        poll()
        residues.has_changed = False
        for record in model.constraints:
            if isinstance(record, Linear) and record.is_equation() and residues.may_learn(record):
                is_possible = residues.learn(excess(record), 0)
            elif isinstance(record, Arithmetic) and record.operator == REMAINDER and record.is_plain():
                divisor, most = model.span(record.right)
                is_possible = divisor != most or residues.learn(Sum().add(1, record.left).add(-1, record.result), most)
            else:
                continue
            if not is_possible:
                model.constraints.append(Clause([], [], False).at(record.line))
                return
        if not residues.has_changed:
            break
    model.steps = {variable: modulus for variable, (modulus, _) in residues.known.items()}


@final
class _Residues:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.known: dict[Variable, Residue] = {}
        self.has_changed = False

    def of(self, variable: Variable) -> Residue:
        low, high = self.model.span(variable)
        return (0, low) if low == high else self.known.get(variable, ANY)

    def may_learn(self, equation: Linear) -> bool:
        """Two terms that can be anything make up for each other. That is so of most equations."""
        free = 0
        for weight, term in zip(equation.weights, equation.terms):  # noqa: B905 - mypyc makes a plain loop only of this
            if (weight == 1 or weight == -1) and isinstance(term, Variable) and self.of(term)[0] == 1:
                free += 1
                if free == 2:
                    return False
        return True

    def learn(self, total: Sum, divisor: int) -> bool:
        """From the sum being a multiple of the divisor. False if it cannot be."""
        terms = [(variable, weight, self.of(variable)) for variable, weight in total.weights.items()]
        constant = total.constant + sum([weight * residue[1] for _, weight, residue in terms])
        after = [divisor]  # what divides all of the last so many terms' steps
        for _, weight, (modulus, _) in reversed(terms):
            after.append(gcd(after[-1], weight * modulus))
        common = abs(after.pop())
        if constant % common if common else constant:
            return False
        before = 0
        for variable, weight, (modulus, remainder) in terms:
            # With variable = modulus * k + remainder, the others leave weight * modulus * k = -constant.
            period = gcd(before, after.pop()) // common if modulus and common else 0
            if period > 1 and modulus * period <= MAX_MODULUS:
                k = -constant // common * pow(weight * modulus // common, -1, period) % period
                self.known[variable] = (modulus * period, modulus * k + remainder)
                self.has_changed = True
            before = gcd(before, weight * modulus)
        return True
