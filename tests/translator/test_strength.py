"""Each constraint prunes as much as its lowering promises, at the root and all through a search."""

import pytest

from translator.model.variables import Variable

from ..sweeps import Sweep
from .calls import ARGUMENTS, FORMS
from .drafts import Run
from .test_constraints import lone_call, random_search


def anyhow(constraint):
    return True


def marked(strength):
    def mark(constraint):
        constraint.strength = strength
        return True

    return mark


def with_a_constant(constraint):
    return not all(isinstance(argument, Variable) for argument in constraint.args[:2])


def with_unit_weights(constraint):
    return all(abs(weight) == 1 for weight in constraint.args[0])


def short_and_marked_domain(constraint):
    return len(constraint.args[0]) <= 3 and marked("domain")(constraint)


def marked_domain_with_constant_counts(constraint):
    _, cover, counts = constraint.args
    distinct = len(set(cover)) == len(cover)
    return distinct and not any(isinstance(count, Variable) for count in counts) and marked("domain")(constraint)


def with_one_core(constraint):
    """At most two groups, which always form a sunflower."""
    del constraint.args[1][2:]
    return True


COMPARISONS = ["int_eq", "int_ne", "int_le", "int_lt"]
BOOLEAN = [name for name in ARGUMENTS if "bool" in name and not any(word in name for word in ("lin", "element"))]
# A name, and what a call must be (or be made) for the promise to apply. Variables are always distinct.
DOMAIN_CONSISTENT = [
    *[(name, anyhow) for name in BOOLEAN],
    *[(name + form, with_a_constant) for name in COMPARISONS for form in ("", *FORMS)],
    *[(f"set_in{form}", anyhow) for form in ("", *FORMS)],
    *[(name, anyhow) for name in ("int_ne", "int_le", "int_lt", "int_lin_ne", "int_lin_le", "bool_lin_le")],
    *[(name, anyhow) for name in ("array_int_element", "array_bool_element", "hallset_table", "hallset_regular")],
    *[(name, anyhow) for name in ("int_div", "int_mod", "int_pow", "int_pow_fixed")],
    ("int_lin_eq", short_and_marked_domain),
    ("hallset_all_different", marked("domain")),
    ("hallset_global_cardinality", marked_domain_with_constant_counts),
]
BOUNDS_CONSISTENT = [
    *[(name, anyhow) for name in ("int_eq", "int_plus", "int_abs", "int_min", "int_max", "array_var_int_element")],
    *[(name, anyhow) for name in ("array_int_minimum", "array_int_maximum")],
    *[(name + form, anyhow) for name in ("int_le", "int_lt", "int_lin_le") for form in FORMS],
    ("int_lin_eq", with_unit_weights),
    ("hallset_all_different", marked("bounds")),
    ("hallset_overlapping_alldiff", with_one_core),
]


def promised_cases(name, applies, **kind):
    """Each with its solutions. Some must have both a solution and a value to prune."""
    for rng in (sweep := Sweep(f"strength {name}", 40, prunable=1)):
        draft = lone_call(name, rng, aliases=False, **kind)
        if applies(draft.constraints[0]):
            rows = draft.brute_force()
            sweep.met["prunable"] += bool(rows) and supported_values(rows) != draft.values
            yield rng, draft, rows


def supported_values(rows):
    return [sorted(set(column)) for column in zip(*rows, strict=True)] if rows else None


def identify(value):
    return value if isinstance(value, str) else value.__name__


@pytest.mark.parametrize(("name", "applies"), DOMAIN_CONSISTENT, ids=identify)
def test_domain_consistency(name, applies):
    for rng, draft, rows in promised_cases(name, applies):
        text = draft.text(random_search(rng, draft))
        assert Run(text).root_domains() == supported_values(rows), text
        # No value without support is ever left, so going straight down to a solution cannot fail.
        run = Run(text, learning=False)
        assert not run.rows(1) or run.problem.statistics()["failures"] == 0, text


@pytest.mark.parametrize(("name", "applies"), BOUNDS_CONSISTENT, ids=identify)
def test_bounds_consistency(name, applies):
    for _, draft, rows in promised_cases(name, applies, holes=False):
        text = draft.text()
        domains = Run(text).root_domains()
        if domains is None:
            assert not rows, text
            continue
        relaxed = draft.brute_force([range(domain[0], domain[-1] + 1) for domain in domains])
        assert relaxed, text
        supported = [(min(column), max(column)) for column in zip(*relaxed, strict=True)]
        assert [(domain[0], domain[-1]) for domain in domains] == supported, text
