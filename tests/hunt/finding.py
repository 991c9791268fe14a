"""The outcome of one check."""

from dataclasses import dataclass

SIGMAS = 6  # standard deviations of noise that any check allows
VAGUE = 0.25  # noise above this fraction of what is measured leaves nothing to compare


@dataclass(frozen=True)
class Finding:
    """It holds if measured <= limit, which NaN never is."""

    check: str
    measured: float
    limit: float
    unit: str = ""

    @property
    def failed(self):
        return not self.measured <= self.limit

    def __str__(self):
        return f"{self.check} {self.measured:.4g}{self.unit} > {self.limit:.4g}{self.unit}"


@dataclass(frozen=True)
class Undecided:
    """A check that could not be made."""

    check: str
    reason: str
    failed = False

    def __str__(self):
        return f"{self.check}: {self.reason}"


def worst(findings):
    """Of each check, the finding that is nearest to its limit or furthest over it."""

    def excess(finding):
        return finding.failed, finding.measured / (finding.limit or 1)

    return list({f.check: f for f in sorted(findings, key=excess)}.values())
