"""The all-different constraints and disequalities of a model, gathered so that they can be posted together."""

from typing import final

Petals = tuple[list[list[int]], int]  # a sunflower's core and then its petals, and its condition


@final
class Group:
    """Views that all differ if a literal is true."""

    def __init__(self, views: list[int], condition: int) -> None:
        self.views = views
        self.condition = condition
        # The span of their values, once all the constraints are posted.
        self.low = 0
        self.high = 0
        self.tightness = 0.0


@final
class Network:
    """Every member is a view."""

    def __init__(self) -> None:
        self.differs: dict[int, set[int]] = {}  # the conflict graph, less the edges of large and conditional groups
        self.disequalities: dict[int, set[int]] = {}  # its edges that come from a plain `!=`
        self.shifted: dict[int, list[tuple[int, int]]] = {}  # (other, offset) with view + offset != other
        self.groups: list[Group] = []  # at a strength that is ours to choose
        self.annotated_groups: list[Group] = []  # at the strength that the model gave
        self.joint_groups: list[Group] = []  # from overlapping_alldiff, where they are no sunflower
        self.sunflowers: list[Petals] = []  # from overlapping_alldiff

    def add_disequality(self, left: int, gap: int, right: int) -> None:
        """left + gap != right."""
        if gap or right & 1:
            self.shifted.setdefault(left, []).append((right, gap))
            self.shifted.setdefault(right, []).append((left, -gap))
            return
        for graph in (self.differs, self.disequalities):
            graph.setdefault(left, set()).add(right)
            graph.setdefault(right, set()).add(left)

    def views(self) -> list[int]:
        """Every even view in it, with repeats."""
        grouped = [view for group in self.groups + self.annotated_groups for view in group.views]
        return [view & ~1 for view in [*self.differs, *self.shifted, *grouped]]
