"""How a running solve stands: its best value and its bound, for whoever watches it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

Value = Fraction | float | None


@dataclass
class Standing:
    """Solvers post to it from their own threads. Nothing in it flows back into a search."""

    best: Value = None
    bound: Value = None
    unit: Fraction | float = 1  # in which the solver posts
    on_news: Callable[[Value, Value], None] | None = None
    _untimed: Callable[[], Value] | None = None

    def post(self, best: Value = None, bound: Value = None) -> None:
        if best is not None and (self.best is None or best < self.best):
            self.best = best
        if bound is not None and (self.bound is None or bound > self.bound):
            self.bound = bound
        if self.on_news:
            self.on_news(self.best, self.bound)

    def suggest(self, value: Callable[[], Value]) -> None:
        """Post a value that takes time to work out, which is spent only if somebody looks."""
        self._untimed = value

    def now(self) -> tuple[Value, Value]:
        untimed, self._untimed = self._untimed, None
        self.post(untimed() if untimed else None)
        return self.best and self.best * self.unit, self.bound and self.bound * self.unit
