"""Reasoning that is too dear to be woken like a propagator, and that tree search consults once at each node."""

from propagator.search.complete.values import Chooser


class NodeCallback:
    def __init__(self) -> None:
        self.leads = False  # whether it chooses the decisions, and then there are no restarts

    def narrow(self, node: int) -> bool:
        """At a fixpoint. True if it has scheduled a propagator, and is to be asked again after that."""
        raise NotImplementedError

    def branch(self, chooser: Chooser) -> bool:
        """Leaves a decision with the chooser, if it has one."""
        raise NotImplementedError
