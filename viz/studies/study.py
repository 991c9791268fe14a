"""What the studies share: running the solver, counting particles, and tables."""

from __future__ import annotations

import csv
import hashlib
import json
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from viz.results import Results

ROOT = Path(__file__).resolve().parents[2]
CRITERIA = ("ugkwp", "kn_gll", "kn_l", "adaptive")

Settings = dict[str, Any]


def parameters(**numbers: float) -> Settings:
    return {f"mesh.parameters.{name}": number for name, number in numbers.items()}


def steps(total: int, averaged: int) -> Settings:
    return {"time.steps": total, "time.average_from": total - averaged}


def filmed(total: int, **options: Any) -> Settings:
    """Forty frames of a run of `total` steps."""
    return {"insitu": {"every": total // 40, "scripts": ["overview"], "options": {"all": options}}}


def set_options(settings: Settings) -> list[str]:
    return [
        word for key, value in settings.items() for word in ("--set", f"{key}={json.dumps(value)}")
    ]


def beside(ours: float, theirs: float, digits: int = 4) -> list[str]:
    return [f"{ours:.{digits}g}", f"{theirs:.{digits}g}", f"{100 * (ours / theirs - 1):+.1f}%"]


def digest(path: Path) -> str:
    checksum = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            checksum.update(block)
    return checksum.hexdigest()


def inputs_of(program: str, case: Path, arguments: list[Any]) -> list[Path]:
    """The files that a run's results depend on: the program, the case, the geometry beside it, and
    those that its arguments name, such as an earlier run's checkpoint."""
    named = [case.parent / word for word in arguments if isinstance(word, str)]
    return [
        Path(shutil.which(program) or program),
        case,
        *sorted(case.parent.glob("*.geo")),
        *sorted(case.parent.glob("*.stl")),
        *filter(os.path.isfile, named),
    ]


@dataclass
class Study:
    name: str
    folder: Path
    full: bool
    ranks: int
    lines: list[str] = field(default_factory=list)

    @property
    def program(self) -> str:
        return os.environ.get("AUGKWP", str(ROOT / "build" / "augkwp"))

    def launch(self, *words: str) -> None:
        launcher = ["mpirun", "-n", str(self.ranks), "--oversubscribe"]
        launcher += ["--allow-run-as-root"] * (os.geteuid() == 0)
        command = [*launcher * (self.ranks > 1), self.program, *words]
        subprocess.run(command, check=True, stdin=subprocess.DEVNULL)

    def sweep(self, case: str, over: str, settings: Settings) -> list[dict[str, str]]:
        """The rows of its table. A sweep keeps its finished points by itself."""
        path, folder = ROOT / "cases" / self.name / case, self.folder / "sweep"
        self.launch(
            "sweep", str(path), "--over", over, "--output", str(folder), *set_options(settings)
        )
        with open(folder / "sweep.csv", newline="", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        if any(row["status"] in ("pending", "stopped") for row in rows):
            raise SystemExit(1)
        return rows

    def run(self, name: str, case: str, settings: Settings, *more: str) -> Results:
        results = Results(self.folder / name)
        path = ROOT / "cases" / self.name / case
        words = set_options(settings)
        inputs = inputs_of(self.program, path, [*settings.values(), *more])
        stamp = results.folder / "request.json"
        request = json.dumps([[digest(file) for file in inputs], words, more])
        if not (stamp.is_file() and stamp.read_text() == request):
            stamp.unlink(missing_ok=True)  # a run that fails has moved the old results away
            self.launch("run", str(path), "--output", str(results.folder), *words, *more)
            if results.summary["status"] == "stopped":
                raise SystemExit(1)
            stamp.write_text(request)
        return results

    def table(self, header: list[str], rows: list[list[str]]) -> None:
        self.lines += [f"| {' | '.join(header)} |", "|---|" + "--:|" * (len(header) - 1)]
        self.lines += [f"| {' | '.join(row)} |" for row in rows] + [""]

    def efficiency(
        self,
        case: str,
        settings: Settings,
        steady: Results,
        published: dict[str, float],
        settling: int = 1000,
    ) -> None:
        """The paper's counts are of global steps, so each criterion takes those, once steady."""
        measured = {}
        for criterion in CRITERIA if "kn_gll" in published else ("ugkwp", "kn_l", "adaptive"):
            name = f"{steady.folder.name}-{criterion}"
            start: Settings = {
                **settings,
                "initial": str(steady.folder / "checkpoint.h5"),
                "method.criterion": criterion,
            }
            settled = self.run(name, case, {**start, "time": {"steps": settling}})
            timed = {**start, "time": {"steps": settling + 100, "average_from": settling}}
            results = self.run(
                f"{name}-timed", case, timed, "--restart", str(settled.folder / "checkpoint.h5")
            )
            measured[criterion] = (
                results.mean()["particle_count"].sum(),
                results.summary["seconds"]["stepping"] / 100,
            )
        self.table(
            [steady.folder.name, "Particles", "Over `ugkwp`", "The paper's", "ms a step"],
            [
                [
                    f"`{criterion}`",
                    f"{count:,.0f}",
                    f"{count / measured['ugkwp'][0]:.2f}",
                    f"{published[criterion] / published['ugkwp']:.2f}"
                    if criterion in published
                    else "",
                    f"{1e3 * seconds:.1f}",
                ]
                for criterion, (count, seconds) in measured.items()
            ],
        )
