"""Times steps of a steady flow."""

import shutil
from dataclasses import dataclass

from tests.harness.program import PROGRAM, run


@dataclass
class Timing:
    seconds: float
    steps: int
    particle_steps: int
    summary: dict

    @property
    def ns_a_particle(self):
        return 1e9 * self.seconds / self.particle_steps

    @property
    def ms_a_step(self):
        return 1e3 * self.seconds / self.steps


class Timer:
    """A case that is brought to its steady state once, and then timed from there."""

    def __init__(self, folder, case, settings, settling, program=PROGRAM):
        self.folder, self.case, self.settings, self.program = folder, case, settings, program
        start = {**settings, "time": {"stepping": "local", "steps": settling}}
        self.settled = run(folder / "settled", case, start, program=program)

    def go_on(self, name, steps, stepping, more, **options):
        time = {"stepping": stepping, "steps": self.settled.summary["steps"] + steps}
        restart = ["--restart", self.settled.folder / "checkpoint.h5"]
        shutil.rmtree(self.folder / name, ignore_errors=True)
        settings = {**self.settings, **more, "time": time}
        return run(
            self.folder / name, self.case, settings, restart, program=self.program, **options
        )

    def settle_globally(self, steps):
        """Global steps are shorter, so the particles take a while to reach their number."""
        self.settled = self.go_on("global", steps, "global", {})

    def measure(self, steps, stepping="local", more=None, **options):
        summary = self.go_on("timed", steps, stepping, more or {}, **options).summary
        flights = summary["particle_steps"] - self.settled.summary["particle_steps"]
        return Timing(summary["seconds"]["stepping"], steps, flights, summary)


def ratios(above, below):
    return [a / b for a, b in zip(above, below)]
