"""A network of all-different groups as a packing problem.

A block is a variable with all those that are functions of it, such as a double lesson and its day. An option is a
value for a block. A cell is a value of a group, and an option claims the cells that its variables would take.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i32, i64, u8

from propagator.vectors import Lists


@final
class Layout:
    def __init__(self) -> None:
        # By block. Twins are interchangeable blocks that clash with each other, and their leader is the first of them.
        self.first_option = vec[i64]([0])
        self.leader = vec[i64]()
        # By option.
        self.block = vec[i64]()
        self.value = vec[i64]()
        self.first_claim = vec[i64]([0])
        self.claims = vec[i32]()
        self.self_clashing = vec[i64]()  # options under which two of a block's own variables clash
        # By cell. One is needed if its group has no value to spare.
        self.is_needed = vec[u8]()
        # Only where two blocks clash exactly if they are neighbours and take the same value.
        self.neighbours: Lists | None = None
        self.rank = vec[i64]()  # by option: its value's, among all values
        self.rank_count: i64 = 0

    def claimants(self) -> Lists:
        """The options that claim each needed cell."""
        cells = vec[i64]()
        options = vec[i64]()
        for option in range(i64(len(self.block))):
            for position in range(self.first_claim[option], self.first_claim[option + 1]):
                cell = i64(self.claims[position])
                if self.is_needed[cell]:
                    cells = append(cells, cell)
                    options = append(options, option)
        return Lists(len(self.is_needed), cells, options)
