"""A worker of the portfolio: one search that trades its solutions, and what it learns, with the others."""

import gc
import os
import time

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.model import Model
from translator.model.variables import SATISFY, Variable
from translator.options import Options
from translator.problem import Problem
from translator.search import improves, solutions
from translator.workers.channel import ENDED, FAULT, LEARNT, READY, SOLUTION, STATISTICS, Channel, Message

_NEWS_INTERVAL = 0.02  # seconds


class Worker:
    def __init__(self, flatzinc: FlatZinc, model: Model, channel: Channel) -> None:
        self.flatzinc = flatzinc
        self.model = model
        self.channel = channel
        self.problem: Problem | None = None
        self.best: int | None = None
        self.offer: Message | None = None
        self.news_due = 0.0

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
        self.channel.send(READY, problem.warnings, problem.notes, problem.model.units)
        for solution in solutions(problem, self.flatzinc, shown, check):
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
            if message[0] != LEARNT:
                self.offer = message
            elif self.problem is not None and self.problem.exchange is not None:
                self.problem.exchange.deliver(message[1])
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
        if time.monotonic() >= self.news_due:
            self.news_due = time.monotonic() + _NEWS_INTERVAL
            self.channel.send(STATISTICS, self.problem.statistics())
            if self.problem.exchange is not None and (learnt := self.problem.exchange.collect()):
                self.channel.send(LEARNT, learnt)
