"""Times the solver: python3 -m tests.bench [--help]. Use a machine that is doing nothing else."""

import argparse
import tempfile
from pathlib import Path

from tests.bench import answers, bodies, frames, race, rates, sizes, sooner

BENCHMARKS = {
    "race": race.race,
    "resolved": race.resolved,
    "shipped": sooner.shipped,
    "unlike": sooner.unlike,
    "cavity": sooner.slow_cavity,
    "microchannel": sooner.microchannel,
    "refinement": sooner.refinement,
    "two-ranks": sooner.two_ranks,
    "body": bodies.body,
    "sweep": bodies.sweep,
    "particles": rates.particles,
    "wave": rates.wave,
    "real-gas": rates.real_gas,
    "criteria": rates.criteria,
    "ranks": rates.ranks,
    "stepping": answers.local_beside_global,
    "error-bars": answers.error_bars,
    "memory": sizes.memory,
    "growth": sizes.growth,
    "frame": frames.frame,
    "render-rank": frames.render_rank,
    "frames": frames.frames,
}


def main():
    parser = argparse.ArgumentParser(prog="bench", description="Time the solver.")
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)}; all if none")
    parser.add_argument("--sparta", type=Path, help="SPARTA's serial program, built elsewhere")
    parser.add_argument("--spartacus", type=Path, help="the same of its fork SPARTACUS")
    parser.add_argument("--release", type=Path, help="augkwp of release b225a3b, built elsewhere")
    parser.add_argument("--deck", type=Path, help="a deck of your own for SPARTA's particle rate")
    parser.add_argument("--scalar", type=Path, help="augkwp built with AUGKWP_VECTORISE=OFF")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--course", default="", help="race only where the name has this in it")
    options = parser.parse_args()
    options.names = ["race" if name == "answer" else name for name in options.names]  # its old name
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {unknown.pop()}")
    print("| What | Median | Range |\n|---|--:|--:|")
    for name in options.names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for what, values, unit in BENCHMARKS[name](Path(folder), options):
                values = sorted(values)
                spread = f"{values[0]:.4g} to {values[-1]:.4g}" if len(values) > 1 else ""
                print(f"| {what} | {values[len(values) // 2]:.4g} {unit} | {spread} |", flush=True)


if __name__ == "__main__":
    main()
