"""Progress on standard error: one line that changes in a terminal or a notebook, else many."""

from __future__ import annotations

import sys
import time
from datetime import timedelta
from typing import NamedTuple

SECONDS_BEFORE_FIRST = 1.0
SECONDS_BETWEEN_LINES = 10.0


class Progress(NamedTuple):
    progress: float
    """From 0 to 1, by work."""
    points_done: int
    points_total: int
    seconds_left: float | None

    def __str__(self) -> str:
        done = f"{int(self.progress * 1000) / 10}%"
        if self.seconds_left is not None:
            done += f", {timedelta(seconds=round(self.seconds_left))} left"
        return f"{done}, {self.points_done:,} of {self.points_total:,} points"


class Display:
    """Shows nothing for work that ends within a second."""

    def __init__(self) -> None:
        self.redraws = sys.stderr.isatty() or "ipykernel" in sys.modules
        self.due = time.monotonic() + SECONDS_BEFORE_FIRST
        self.width = 0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() < self.due:
            return
        line = f"landau: {progress}"
        if self.redraws:
            self.width = max(self.width, len(line))
            print(f"\r{line:{self.width}}", end="", file=sys.stderr, flush=True)
        else:
            self.due = time.monotonic() + SECONDS_BETWEEN_LINES
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
