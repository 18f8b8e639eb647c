"""FlatZinc for a timetable that is built round a known solution, with any mix of the things that annealing reads."""

from itertools import combinations

from translator.reading import parse_model

FEATURES = """
    rooms room_major splits alone mixing room_costs own_costs pinned seats day_limit day_sums one_a_day same_day before
    copies lopsided loose_pairs day_pairs maximised
""".split()
PERIODS, DAY_LENGTH, FIRST = 6, 2, -1
SEATS = [40, 30, 20]


class Planted:
    def __init__(self, rng, features, fill=0.7, density=0.2):
        self.rng = rng
        self.features = features
        self.variables, self.constraints, self.terms = [], [], []
        self.exams = []  # the period, and a room and seats for each part
        for period in range(FIRST, FIRST + PERIODS):
            self._fill(period, fill)
        rng.shuffle(self.exams)
        self.at = [period for period, _ in self.exams]
        self.x = [self._period(exam) for exam in range(len(self.at))]
        self.days = [self._look_up(x, FIRST, [p // DAY_LENGTH for p in range(PERIODS)]) for x in self.x]
        pairs = [pair for pair in combinations(range(len(self.x)), 2) if rng.random() < density]
        apart = [(a, b) for a, b in pairs if self.at[a] != self.at[b]]
        self._post("hallset_overlapping_alldiff", self.x, [f"{{{a + 1},{b + 1}}}" for a, b in apart])
        self._pair_cost(self.x, pairs if "loose_pairs" in features else apart, FIRST, PERIODS)
        if "day_pairs" in features:
            self._pair_cost(self.days, apart[::3], 0, PERIODS // DAY_LENGTH)
        if "own_costs" in features:
            self.terms += [(2, self._look_up(x, FIRST, self._costs(PERIODS))) for x in self.x]
        if "seats" in features:
            sizes = [sum(seats for _, seats in parts) for _, parts in self.exams]
            self._post("hallset_cumulative", self.x, [1] * len(sizes), sizes, sum(SEATS))
        if "rooms" in features:
            self._rooms()
        self._rules()

    def model(self):
        sign = -1 if "maximised" in self.features else 1
        weights, terms = [sign * weight for weight, _ in self.terms], [term for _, term in self.terms]
        goal = self._new(-(10**6), 10**6)
        self._post("int_lin_eq", [*weights, -1], [*terms, goal], 0)
        text = [*self.variables, *self.constraints, f"solve {'minimize' if sign > 0 else 'maximize'} {goal};"]
        return parse_model("\n".join(text).encode(), lambda: None)

    def _fill(self, period, fill):
        free = [int(fill * seats + 0.999) for seats in SEATS]
        if "splits" in self.features and period % 3 == 0:
            self.exams.append((period, [(0, free[0]), (1, 13)]))
            free[0], free[1] = 0, free[1] - 13
        for room, left in enumerate(free):
            while left:
                size = min(left, self.rng.randint(4, 25))
                self.exams.append((period, [(room, size)]))
                left -= size

    def _new(self, low, high, is_declared=False):
        name = f"v{len(self.variables)}"
        self.variables.append(f"var {low}..{high}: {name}{'' if is_declared else ' :: var_is_introduced'};")
        return name

    def _post(self, name, *args):
        text = ",".join(str(arg).replace("'", "") for arg in args)
        self.constraints.append(f"constraint {name}({text});")

    def _costs(self, count):
        return [self.rng.choice([0, 0, 1, 3, 8]) for _ in range(count)]

    def _period(self, exam):
        if "pinned" in self.features and exam % 7 == 0:
            return self.at[exam]
        x = self._new(FIRST, FIRST + PERIODS - 1, is_declared=True)
        self._post("int_ne", x, self.rng.choice([p for p in range(FIRST, FIRST + PERIODS) if p != self.at[exam]]))
        return x

    def _sum(self, weights, terms, constant):
        fixed = sum(weight * term for weight, term in zip(weights, terms, strict=True) if isinstance(term, int))
        if all(isinstance(term, int) for term in terms):
            return fixed + constant
        total = self._new(-99, 99)
        self._post("int_lin_eq", [*weights, -1], [*terms, total], -constant)
        return total

    def _look_up(self, index, first, array):
        if isinstance(index, int):
            return array[index - first]
        result = self._new(min(array), max(array))
        self._post("array_int_element", self._sum([1], [index], 1 - first), array, result)
        return result

    def _pair_cost(self, x, pairs, first, width):
        table = [self._costs(width) for _ in range(width)]
        is_lopsided = "lopsided" in self.features
        cells = [table[a][b] if is_lopsided or a < b else table[b][a] for a in range(width) for b in range(width)]
        total, ends = self._new(0, 10**5), [[pair[side] + 1 for pair in pairs] for side in (0, 1)]
        weights = [self.rng.randint(1, 5) for _ in pairs]
        self._post("hallset_pair_cost", x, *ends, weights, cells, first, first, width, total)
        self.terms.append((self.rng.randint(1, 2), total))

    def _rooms(self):
        features, count = self.features, len(SEATS)
        steps = [1, PERIODS] if "room_major" in features else [count, 1]
        slots, taken, places = [], [], []
        for exam, (period, parts) in enumerate(self.exams):
            is_fixed = "pinned" in features and exam % 3 == 0 and len(parts) == 1
            rooms = [room if is_fixed else self._new(0, count - 1, is_declared=True) for room, _ in parts]
            slots += [self._sum(steps, [self.x[exam], room], 10) for room in rooms]
            places += [(period, room) for room, _ in parts]
            shares = [self._new(1, max(SEATS)) if len(parts) > 1 else seats for _, seats in parts]
            taken += shares
            if len(parts) > 1:
                self._post("hallset_all_different", rooms)
                self._post("int_lin_eq", [1, 1], shares, sum(seats for _, seats in parts))
            if "room_costs" in features:
                self.terms += [(1, self._look_up(room, 0, self._costs(count))) for room in rooms]
        periods = range(FIRST, FIRST + PERIODS)
        seats = dict(sorted((steps[0] * p + steps[1] * r + 10, SEATS[r]) for p in periods for r in range(count)))
        if "splits" in features:
            demands = taken + [max(SEATS) - space for space in seats.values()]
            self._post("hallset_cumulative", slots + list(seats), [1] * len(demands), demands, max(SEATS))
        else:
            self._post("hallset_bin_packing_capa", list(seats.values()), slots, taken, min(seats))
        if "alone" in features:
            weights = [99 if places.count(place) == 1 and place[1] == 2 else 1 for place in places]
            self._post("hallset_bin_packing_capa", [99] * len(seats), slots, weights, min(seats))
        if "mixing" in features:
            total = self._new(0, len(slots))
            self._post("hallset_mixing_cost", slots, [self.rng.choice([60, 90, 120]) for _ in slots], total)
            self.terms.append((7, total))

    def _rules(self):
        features, at, x, days = self.features, self.at, self.x, self.days
        day = [(period - FIRST) // DAY_LENGTH for period in at]
        for _ in range(4):
            a, b, *_ = group = self.rng.sample(range(len(at)), 4)
            most = max(sum(day[exam] == day[other] for other in group) for exam in group)
            if "day_limit" in features:
                self._post("hallset_bin_packing_capa", [most] * 3, [days[exam] for exam in group], [1] * 4, 0)
            if "day_sums" in features:
                flags = [self._look_up(days[exam], 0, [0, 1, 0]) for exam in group]
                self._post("int_lin_le", [1] * 4, flags, most)
            if "one_a_day" in features and day[a] != day[b]:
                self._post("hallset_all_different", [days[a], days[b]])
            if "same_day" in features and day[a] == day[b]:
                self._post("int_lin_eq", [1, -1], [days[a], days[b]], 0)
            if "before" in features and at[a] < at[b]:
                self._post("int_lt", x[a], x[b])
        if "copies" in features:
            self._post("int_eq", *[x[exam] for exam in range(len(at)) if at[exam] == at[0]][-2:])
