"""Times the solver: python3 -m tests.bench [--help]. Use a machine that is doing nothing else."""

import argparse
import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from tests.harness.program import CASES, run

KN1 = CASES / "cylinder" / "kn1.yaml"
FULL = {"method.criterion": "ugkwp", "method.transient_particles": 100}


class Timer:
    """A case that has been brought to its steady state once, and is then timed from there."""

    def __init__(self, folder, case, settings, settling, steps):
        self.folder, self.case, self.steps = folder, case, steps
        start = {**settings, "time": f"{{stepping: local, steps: {settling}}}"}
        self.settled = run(folder / "settled", case, start)
        self.settings = {**settings, "time.steps": settling + steps, "time.average_from": "null"}

    def measure(self, ranks=1, **more):
        """Seconds of stepping, and the particle-steps and cell-steps that they bought."""
        restart = ["--restart", self.settled.folder / "checkpoint.h5"]
        shutil.rmtree(self.folder / "timed", ignore_errors=True)
        settings = {
            **self.settings,
            **{key.replace("_", ".", 1): value for key, value in more.items()},
        }
        summary = run(self.folder / "timed", self.case, settings, restart, ranks=ranks).summary
        particle_steps = summary["particle_steps"] - self.settled.summary["particle_steps"]
        return summary["seconds"]["stepping"], particle_steps, summary["cells"] * self.steps

    def per_particle(self, **more):
        seconds, particle_steps, _ = self.measure(**more)
        return 1e9 * seconds / particle_steps


def sparta_rate(program, deck, folder):
    """Nanoseconds a particle-step in the deck's last run."""
    copy = shutil.copytree(
        deck.parent, folder / "sparta", dirs_exist_ok=True, copy_function=shutil.copyfile
    )
    copy.chmod(0o755)
    printed = subprocess.check_output([program.resolve(), "-in", deck.name], cwd=copy, text=True)
    return 1e9 / float(re.findall(r"Particle-moves/CPUsec/proc: (\S+)", printed)[-1])


def show(what, values, unit):
    spread = f"{min(values):.3g} to {max(values):.3g}"
    print(f"| {what} | {statistics.median(values):.3g} {unit} | {spread} |", flush=True)


def particle_rates(folder, options):
    timer = Timer(folder, KN1, FULL, settling=500, steps=500)
    ours, theirs = [], []
    for _ in range(options.repeats):  # in turn, so that both meet the same machine
        ours.append(timer.per_particle(time_stepping="global"))
        if options.sparta:
            theirs.append(sparta_rate(options.sparta, options.deck, folder))
    show("Particle-step, Kn 1 cylinder, `ugkwp`, global steps", ours, "ns")
    if theirs:
        show("SPARTA's particle-step", theirs, "ns")
        show("Our rate over SPARTA's", [b / a for a, b in zip(ours, theirs)], "times")
    one, two = ([timer.measure(ranks) for _ in range(options.repeats)] for ranks in (1, 2))
    show("Particle-step of the same case with local steps", [1e9 * s / n for s, n, _ in one], "ns")
    show("Two ranks over one, local steps", [a[0] / b[0] for a, b in zip(one, two)], "times")


def wave_rate(folder, options):
    timer = Timer(
        folder, CASES / "cylinder" / "kn0.1.yaml", {"freestream.knudsen": 1e-6}, 500, 1000
    )
    runs = [timer.measure() for _ in range(options.repeats)]
    show(
        "Cell-step of the wave alone, quadrilaterals",
        [1e9 * s / cells for s, _, cells in runs],
        "ns",
    )


def main():
    parser = argparse.ArgumentParser(prog="bench", description="Time the solver.")
    parser.add_argument("--sparta", type=Path, help="SPARTA's serial program, built elsewhere")
    parser.add_argument(
        "--deck", type=Path, help="its input for the same flow, beside the files it reads"
    )
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    if bool(options.sparta) != bool(options.deck):
        parser.error("--sparta and --deck go together")
    print("| What | Median | Range |\n|---|--:|--:|")
    for benchmark in (particle_rates, wave_rate):
        with tempfile.TemporaryDirectory() as folder:
            benchmark(Path(folder), options)


if __name__ == "__main__":
    main()
