"""The time that a computation may take, and its signs of life."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic

from oeis_tool.errors import TimeLimitError


@dataclass
class Budget:
    """Long loops call `tick`. So do long built-ins, through `interrupts.look_up`."""

    deadline: float = inf
    seconds: float = inf
    on_tick: Callable[[], None] | None = None
    ticks: int = 0
    searching: tuple[str, int] | None = None  # the variable of a search under way, and its value

    def allow(self, seconds: float | None) -> "Budget":
        """Start the clock afresh; None is no limit."""
        self.seconds = inf if seconds is None else seconds
        self.deadline = monotonic() + self.seconds
        return self

    def tick(self) -> None:
        self.ticks += 1
        if self.on_tick:
            self.on_tick()
        if monotonic() > self.deadline:
            reached = f", with the search at {self.position}" if self.searching else ""
            raise TimeLimitError(f"stopped at the time limit of {self.seconds:g} s{reached}")

    @property
    def position(self) -> str:
        return "{} = {}".format(*self.searching) if self.searching else ""
