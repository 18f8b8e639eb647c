"""Reads the annotations of the solve item into a search plan. One that is unknown or malformed is a warning."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.search import plan as rules
from propagator.search.plan import Phase, Plan
from translator.lowering.context import Context
from translator.model.variables import Annotation, Variable

VARIABLE_RULES: Final = {
    "input_order": rules.INPUT_ORDER,
    "first_fail": rules.FIRST_FAIL,
    "anti_first_fail": rules.ANTI_FIRST_FAIL,
    "smallest": rules.SMALLEST,
    "largest": rules.LARGEST,
    "occurrence": rules.OCCURRENCE,
    "most_constrained": rules.MOST_CONSTRAINED,
    "max_regret": rules.MAX_REGRET,
    "dom_w_deg": rules.DOM_W_DEG,
    "impact": rules.IMPACT,
    "random_order": rules.RANDOM_ORDER,
}
VALUE_RULES: Final = {
    "indomain": rules.MINIMUM,
    "indomain_min": rules.MINIMUM,
    "indomain_max": rules.MAXIMUM,
    "indomain_median": rules.MEDIAN,
    "indomain_middle": rules.MIDDLE,
    "indomain_random": rules.RANDOM_VALUE,
    "indomain_split": rules.SPLIT,
    "indomain_reverse_split": rules.REVERSE_SPLIT,
    "indomain_split_random": rules.RANDOM_SPLIT,
    "indomain_interval": rules.INTERVAL,
    "outdomain_min": rules.NOT_MINIMUM,
    "outdomain_max": rules.NOT_MAXIMUM,
    "outdomain_median": rules.NOT_MEDIAN,
    "outdomain_random": rules.NOT_RANDOM,
}
RESTART_RULES: Final = {"restart_constant": rules.CONSTANT, "restart_linear": rules.LINEAR, "restart_luby": rules.LUBY}
# These rules pick a value from the middle of a domain, which needs a literal for it.
INTERIOR_RULES: Final = (rules.MEDIAN, rules.MIDDLE, rules.RANDOM_VALUE, rules.NOT_MEDIAN, rules.NOT_RANDOM)


class _Malformed(Exception):
    pass


@final
class AnnotationReader:
    def __init__(self, context: Context, plan: Plan) -> None:
        self.context = context
        self.plan = plan
        self.warnings: list[str] = []
        self.suggestions = 0  # the phases at the front that are warm starts

    def read(self, annotation: object, is_nested: bool = False) -> None:
        if not isinstance(annotation, Annotation):
            self.warnings.append("ignoring a search annotation that is no annotation")
            return
        try:
            self._apply(annotation.name, annotation.args, is_nested)
        except _Malformed:
            self.warnings.append(f"ignoring the annotation {annotation.name}, whose arguments are not as expected")

    def _apply(self, name: str, args: list[object], is_nested: bool) -> None:
        plan = self.plan
        if name in ("seq_search", "warm_start_array"):
            for part in _array(args, 0):
                self.read(part, is_nested or name == "seq_search")
        elif name in ("int_search", "bool_search"):
            self._add_search(args)
        elif name in ("warm_start", "warm_start_int", "warm_start_bool"):
            self._add_warm_start(args, is_nested)
        elif name in RESTART_RULES:
            plan.restart_scale = _whole(args, 0)
            plan.restart_rule = RESTART_RULES[name]
        elif name == "restart_geometric":
            plan.restart_scale = _whole(args, 1)
            plan.restart_base = args[0] if isinstance(args[0], float) else float(_whole(args, 0))
            plan.restart_rule = rules.GEOMETRIC
        elif name == "relax_and_reconstruct":
            plan.relaxed = self._items(_array(args, 0))
            plan.kept_percent = min(_whole(args, 1), 100)
            if len(args) > 2:
                self._add_warm_start([args[0], args[2]], False)
        elif name != "restart_none" and not name.startswith(("mzn_", "ctx_")):
            self.warnings.append(f"ignoring the unknown annotation {name}")

    def _items(self, array: list[object]) -> vec[i64]:
        return vec[i64]([self.context.item(entry) for entry in array if isinstance(entry, Variable)])

    def _add_search(self, args: list[object]) -> None:
        items = self._items(_array(args, 0))
        phase = Phase(
            items, self._rule(args, 1, VARIABLE_RULES, "input_order"), self._rule(args, 2, VALUE_RULES, "indomain_min")
        )
        if phase.value_rule in INTERIOR_RULES:
            for item in items:
                if item >= 0:
                    self.context.expect_values(item, 100)
        self.plan.phases.append(phase)

    def _rule(self, args: list[object], position: int, known: dict[str, int], default: str) -> int:
        rule = args[position] if position < len(args) else None
        if not isinstance(rule, Annotation):
            raise _Malformed
        if rule.name not in known:
            self.warnings.append(f"using {default} for the unknown search rule {rule.name}")
        return known.get(rule.name, known[default])

    def _add_warm_start(self, args: list[object], is_nested: bool) -> None:
        pairs = [
            (variable, int(value))
            for variable, value in zip(_array(args, 0), _array(args, 1), strict=False)
            if isinstance(variable, Variable) and isinstance(value, int) and abs(value) <= LIMIT
        ]
        phase = Phase(self._items([variable for variable, _ in pairs]), rules.INPUT_ORDER, rules.SUGGESTED)
        phase.values = vec[i64]([value for _, value in pairs])
        if is_nested:
            self.plan.phases.append(phase)
        else:
            self.plan.phases.insert(self.suggestions, phase)
            self.suggestions += 1


def _array(args: list[object], position: int) -> list[object]:
    array = args[position] if position < len(args) else None
    if not isinstance(array, list):
        raise _Malformed
    return array


def _whole(args: list[object], position: int) -> int:
    number = args[position] if position < len(args) else None
    if not isinstance(number, int) or number < 0:
        raise _Malformed
    return min(number, NARROW)
