"""What a check is, and the rows that it gives."""

import statistics
from dataclasses import dataclass, field, replace
from typing import Callable

from tests.verification.known_misses import allowance

PASSING = ("", "ok", "known miss")


@dataclass
class Row:
    """One measured value. `error`, `noise` and `tolerance` are fractions of the same size."""

    quantity: str
    measured: float
    reference: float
    error: float
    noise: float
    tolerance: float | None  # None: reported, not judged

    @property
    def verdict(self):
        if self.tolerance is None:
            return ""
        if not abs(self.error) <= self.tolerance:
            return "MISS"
        return "ok" if self.noise <= self.tolerance / 3 else "NOISY"


def judge(check: str, row: Row) -> str:
    """The row's verdict, given the list of known misses."""
    greatest = allowance(check, row.quantity)
    if row.verdict != "MISS" or greatest is None:
        return row.verdict
    return "known miss" if abs(row.error) <= greatest else "GROWN"


def compare(quantity, measured, reference, tolerance, noise=0.0, size=None):
    """The error as a fraction of `size`, which is the reference unless given."""
    size = abs(size or reference)
    error = (measured - reference) / size
    return Row(
        quantity, float(measured), float(reference), float(error), float(noise / size), tolerance
    )


def bound(quantity, measured, least=None, most=None):
    """A value that has a limit on one side. Its error is what it lacks."""
    limit = least if most is None else most
    excess = max(0, limit - measured if most is None else measured - limit)
    name = f"{quantity}, at {'least' if most is None else 'most'}"
    return Row(name, float(measured), float(limit), float(excess / (abs(limit) or 1)), 0.0, 0.0)


def mean_row(rows):
    """Of independent runs, with the noise that their scatter shows."""
    means = {
        name: statistics.fmean(getattr(row, name) for row in rows)
        for name in ("measured", "reference", "error")
    }
    noise = statistics.stdev(row.error for row in rows) / len(rows) ** 0.5
    return replace(rows[0], **means, noise=noise)


@dataclass
class Check:
    name: str
    function: Callable  # takes a folder to work in and the arguments, and yields rows
    arguments: dict = field(default_factory=dict)
    quick: bool = False  # it runs with the tests
    seeds: int = 1  # more where one run cannot tell its noise; the function then takes a `seed`

    def run(self, folder):
        if self.seeds > 1:
            runs = [
                list(self.function(folder / self.name / str(seed), **self.arguments, seed=seed))
                for seed in range(1, self.seeds + 1)
            ]
            return [mean_row(rows) for rows in zip(*runs)]
        return list(self.function(folder / self.name, **self.arguments))
