"""A worker of the portfolio: one search that reports its solutions and adopts better ones."""

import gc
import os
import time

from translator.errors import FlatZincError
from translator.model import SATISFY, Model, Variable
from translator.options import Options
from translator.portfolio.channel import ENDED, FAULT, READY, SOLUTION, STATISTICS, Channel, Message
from translator.problem import Problem
from translator.search import improves, solutions

_STATISTICS_INTERVAL = 0.05  # seconds


class Worker:
    def __init__(self, model: Model, channel: Channel) -> None:
        self.model = model
        self.channel = channel
        self.problem: Problem | None = None
        self.best: int | None = None
        self.offer: Message | None = None
        self.statistics_due = 0.0

    def run(self, options: Options, shown: list[Variable], check: bool) -> None:
        options.poll = self._poll
        try:
            self._search(Problem(self.model, options), shown, check)
        except FlatZincError as error:
            self.channel.send(FAULT, error.line, error.cause)

    def _search(self, problem: Problem, shown: list[Variable], check: bool) -> None:
        self.problem = problem
        gc.freeze()
        gc.enable()
        self.channel.send(READY, problem.warnings, problem.notes, problem.presolved.units)
        for solution in solutions(problem, self.model, shown, check):
            self.best = solution.objective
            self.channel.send(STATISTICS, problem.statistics())
            self.channel.send(SOLUTION, solution.shown, solution.objective, problem.snapshot())
            if self.model.goal == SATISFY:
                return
            self._poll()
        self.channel.send(STATISTICS, problem.statistics())
        self.channel.send(ENDED, problem.is_exhaustive())

    def _poll(self) -> None:
        for message in self.channel.receive():
            self.offer = message
        if not self.channel.is_open:
            os._exit(0)  # the system closes the main process's pipes however it dies
        if self.problem is None:
            return
        if self.offer is not None:
            _, objective, snapshot = self.offer
            self.offer = None
            if improves(self.model.goal, objective, self.best):
                self.best = objective
                self.problem.adopt(snapshot)
        if time.monotonic() >= self.statistics_due:
            self.statistics_due = time.monotonic() + _STATISTICS_INTERVAL
            self.channel.send(STATISTICS, self.problem.statistics())
