"""A FlatZinc model as a CP-SAT model. Booleans are 0/1 variables, shared with their bool2int images."""

from ortools.sat.python import cp_model

from translator.model.variables import MAXIMIZE, SATISFY, Annotation, IntSet, Variable

UNBOUNDED = 2**31
RELATIONS = {
    "eq": cp_model.Domain(0, 0),
    "ne": cp_model.Domain(0, 0).complement(),
    "le": cp_model.Domain(cp_model.INT_MIN, 0),
    "lt": cp_model.Domain(cp_model.INT_MIN, -1),
}
VARIABLE_RULES = {
    "first_fail": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "dom_w_deg": cp_model.CHOOSE_MIN_DOMAIN_SIZE,
    "anti_first_fail": cp_model.CHOOSE_MAX_DOMAIN_SIZE,
    "smallest": cp_model.CHOOSE_LOWEST_MIN,
    "largest": cp_model.CHOOSE_HIGHEST_MAX,
}
VALUE_RULES = {
    "indomain_max": cp_model.SELECT_MAX_VALUE,
    "indomain_split": cp_model.SELECT_LOWER_HALF,
    "indomain_reverse_split": cp_model.SELECT_UPPER_HALF,
}


class Unsupported(Exception):
    pass


class Translation:
    def __init__(self, flat):
        self.model = cp_model.CpModel()
        self.has_search = False
        self.variables = [None] * len(flat.variables)
        for variable in flat.variables:
            if variable.is_bool:
                self.variables[variable.index] = self.model.new_bool_var("")
        for constraint in flat.constraints:
            if constraint.name == "bool2int":
                truth, number = constraint.args
                plain = isinstance(number, Variable) and number.domain and number.domain.runs == [0, 1]
                if plain and isinstance(truth, Variable) and self.variables[number.index] is None:
                    self.variables[number.index] = self.variables[truth.index]
        for variable in flat.variables:
            if self.variables[variable.index] is None:
                domain = self.term(variable.domain or IntSet([-UNBOUNDED, UNBOUNDED]))
                self.variables[variable.index] = self.model.new_int_var_from_domain(domain, "")
        for constraint in flat.constraints:
            self.post(constraint.name, [self.term(argument) for argument in constraint.args])
        if flat.goal != SATISFY:
            (self.model.maximize if flat.goal == MAXIMIZE else self.model.minimize)(self.term(flat.objective))
        for annotation in flat.annotations:
            self.add_search(annotation)

    def term(self, value):
        if isinstance(value, Variable):
            return self.variables[value.index]
        if isinstance(value, list):
            return [self.term(item) for item in value]
        return cp_model.Domain.from_flat_intervals(value.runs) if isinstance(value, IntSet) else int(value)

    def literal(self, term):
        return self.model.new_constant(term) if isinstance(term, int) else term

    def add_search(self, annotation):
        if annotation.name == "seq_search":
            for part in annotation.args[0]:
                if isinstance(part, Annotation):
                    self.add_search(part)
        elif annotation.name in ("int_search", "bool_search"):
            variables = [self.term(item) for item in annotation.args[0] if isinstance(item, Variable)]
            choose = VARIABLE_RULES.get(annotation.args[1].name, cp_model.CHOOSE_FIRST)
            select = VALUE_RULES.get(annotation.args[2].name, cp_model.SELECT_MIN_VALUE)
            self.model.add_decision_strategy(variables, choose, select)
            self.has_search = True

    def post(self, name, args):
        base, _, suffix = name.rpartition("_")
        control = None
        if suffix in ("reif", "imp"):
            name, control = base, self.literal(args.pop())
        elif name in ("array_bool_and", "array_bool_or", "bool_and", "bool_or") or (name, len(args)) == ("bool_xor", 3):
            suffix, control = "reif", self.literal(args.pop())
        if name in ("bool_clause", "array_bool_or", "bool_or"):
            self.post_clause(self.signed(name, args), control, suffix)
        elif name in ("array_bool_and", "bool_and"):
            self.post_clause([~literal for literal in self.signed(name, args)], ~control, suffix)
        elif linear := self.as_linear(name, args):
            expression, allowed = linear
            constraint = self.model.add_linear_expression_in_domain(expression, allowed)
            if control is not None:
                constraint.only_enforce_if(control)
            if suffix == "reif":
                self.model.add_linear_expression_in_domain(expression, allowed.complement()).only_enforce_if(~control)
        elif control is None:
            self.post_other(name, args)
        else:
            raise Unsupported(f"{name}_{suffix}")

    def signed(self, name, args):
        if name == "bool_clause":
            return [self.literal(term) for term in args[0]] + [~self.literal(term) for term in args[1]]
        return [self.literal(term) for term in (args[0] if name.startswith("array") else args)]

    def post_clause(self, literals, control, suffix):
        self.model.add_bool_or(literals if control is None else [*literals, ~control])
        if suffix == "reif":
            self.model.add_bool_and([~literal for literal in literals]).only_enforce_if(~control)

    def as_linear(self, name, args):
        relation = RELATIONS.get(name.rpartition("_")[2])
        if name.startswith(("int_lin_", "bool_lin_")):
            return cp_model.LinearExpr.weighted_sum(args[1], args[0]) - args[2], relation
        if name in ("bool2int", "bool_not", "bool_xor"):
            relation = RELATIONS["eq" if name == "bool2int" else "ne"]
        if name == "int_plus":
            return args[0] + args[1] - args[2], RELATIONS["eq"]
        if name == "set_in":
            return args[0], args[1]
        return None if relation is None else (args[0] - args[1], relation)

    def post_other(self, name, args):
        model = self.model
        if name.endswith("_element"):
            index, items, result = args
            model.add_element(index - 1, items, result)
        elif name == "fzn_all_different_int":
            model.add_all_different(args[0])
        elif name == "int_abs":
            model.add_abs_equality(args[1], args[0])
        elif name in ("int_min", "int_max", "int_times"):
            add = {"int_min": model.add_min_equality, "int_max": model.add_max_equality}
            add.get(name, model.add_multiplication_equality)(args[2], args[:2])
        elif name in ("array_int_minimum", "array_int_maximum"):
            (model.add_min_equality if name == "array_int_minimum" else model.add_max_equality)(*args)
        elif name in ("int_div", "int_mod"):
            (model.add_division_equality if name == "int_div" else model.add_modulo_equality)(args[2], *args[:2])
        elif name == "array_bool_xor":
            model.add_bool_xor([self.literal(term) for term in args[0]])
        elif name == "cpsat_table":
            width, rows = len(args[0]), args[1]
            model.add_allowed_assignments(args[0], [rows[at : at + width] for at in range(0, len(rows), width)])
        elif name == "cpsat_circuit":
            model.add_circuit(list(zip(args[0], args[1], map(self.literal, args[2]), strict=True)))
        elif name == "fzn_cumulative":
            model.add_cumulative(self.intervals(*args[:2]), args[2], args[3])
        elif name == "fzn_disjunctive_strict":
            model.add_no_overlap(self.intervals(*args))
        else:
            raise Unsupported(name)

    def intervals(self, starts, lengths):
        def end(start, length):
            return start + length if isinstance(length, int) else self.model.new_int_var(-UNBOUNDED, UNBOUNDED, "")

        return [self.model.new_interval_var(s, d, end(s, d), "") for s, d in zip(starts, lengths, strict=True)]
