"""Holds src/ to its layers: python3 -m tests.structure BUILD."""

import json
import re
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src"

# Each may use only those before it. "shared" is the files of solver/ that all stages see, and
# "whole" the rest of them, which put the stages together.
LAYERS = "base gas kinetic mesh parallel linear solver adapt case audit output insitu app".split()
STAGES = "boundary shared criterion wave particles scalars update steady loads whole".split()
SHARED = (
    "fields",
    "gas_state",
    "limits",
    "options",
    "outflows",
    "problem",
    "real_gas",
    "scalar_state",
    "state",
)


def stage_of(path):
    return path.parts[1] if len(path.parts) > 2 else "shared" if path.stem in SHARED else "whole"


def breach(user, used):
    """Why one file may not include another, or None."""
    layers = user.parts[0], used.parts[0]
    if LAYERS.index(layers[1]) > LAYERS.index(layers[0]):
        return "is in a later layer"
    if layers[1] != "solver":
        return None
    if layers[0] != "solver":
        return None if used == Path("solver/solver.h") else "is private to the solver"
    own, other = stage_of(user), stage_of(used)
    if STAGES.index(other) > STAGES.index(own):
        return "is in a later stage"
    if own != other and len(used.parts) > 2 and used.stem != other:
        return "is private to its stage"
    return None


def includes():
    for path in sorted(SOURCE.rglob("*.[ch]")):
        for name in re.findall(r'^#include "(.*)"', path.read_text(), re.M):
            if (SOURCE / name).exists():
                yield path.relative_to(SOURCE), Path(name)


def calls(build):
    """The pairs of files of which the first uses a symbol that the second defines."""
    defined, needed = {}, set()
    for unit in json.loads((build / "compile_commands.json").read_text()):
        if SOURCE not in Path(unit["file"]).parents:
            continue
        path = Path(unit["file"]).relative_to(SOURCE)
        target = Path(unit["directory"]) / re.search(r" -o (\S+)", unit["command"])[1]
        for line in subprocess.check_output(["nm", "-gP", target], text=True).splitlines():
            symbol, kind = line.split()[:2]
            if kind == "U":
                needed.add((path, symbol))
            else:
                defined[symbol] = path
    return [(path, defined[symbol]) for path, symbol in needed if symbol in defined]


def circle(pairs):
    """A source and its header count as one file."""
    graph = TopologicalSorter()
    for user, used in pairs:
        if user.with_suffix("") != used.with_suffix(""):
            graph.add(str(user.with_suffix("")), str(used.with_suffix("")))
    try:
        graph.prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return None


def main(build):
    pairs = list(includes())
    faults = [f"src/{a} includes {b}, which {why}" for a, b in pairs if (why := breach(a, b))]
    if files := circle(pairs + calls(build)):
        faults.append(f"these files use each other in a circle: {' -> '.join(files)}")
    return "\n".join(faults) or 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
