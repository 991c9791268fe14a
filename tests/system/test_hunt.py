"""A sample of the hunt, and proof that each of its checks can fail."""

import copy
from dataclasses import replace

import numpy as np
import pytest

from tests.hunt import bodies, solve, trial
from tests.hunt.balances import check_balances
from tests.hunt.bounds import check_bounds
from tests.hunt.case import Case, Wall
from tests.hunt.compare import compare_cells, compare_loads
from tests.hunt.finding import Finding, Undecided
from tests.hunt.generate import generate
from tests.hunt.twins import SHORT, twin_of

# Every twin, every space, and both ends of the ranges of Ma and Kn.
SAMPLE = (0, 1, 8, 9, 11, 37, 84, 94, 179, 189, 191, 196)


@pytest.mark.heavy
@pytest.mark.parametrize("index", SAMPLE)
def test_a_generated_case_holds(tmp_path, index):
    outcome = trial.try_case(1, index, tmp_path)
    assert outcome.verdict == "passed", str(outcome)
    assert list(tmp_path.iterdir()) == []


def test_a_case_depends_on_its_seed_and_index_alone():
    first, other, again = (generate(seed, 5) for seed in (1, 2, 1))
    assert first.document("") == again.document("") != other.document("")
    assert np.array_equal(first.mesh.nodes, again.mesh.nodes)


def test_a_hung_run_fails_and_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "TIMEOUT", 1e-3)
    outcome = trial.try_case(1, 0, tmp_path)
    assert outcome.verdict == "FAILED" and "took over" in str(outcome)
    assert (tmp_path / "1-0" / "case" / "case.yaml").exists()


def test_nan_fails_and_undecided_is_no_pass():
    assert Finding("speed", np.nan, 1).failed and Finding("speed", 1, np.nan).failed
    assert trial.Outcome(0, "", [], ["too noisy"]).verdict == "undecided"


def small_box(lid, **changes):
    mesh = bodies.build(bodies.box(np.random.default_rng(0), 6, 1), "quadrilateral", 1)
    walls = {name: lid if name == "lid" else Wall(300) for name in mesh.names}
    case = Case("", "rescaled", mesh, False, 1, "argon", 1e-3, 300, walls, {}, "global", SHORT)
    return replace(case, **changes)


@pytest.fixture(scope="module")
def solutions(tmp_path_factory):
    slow = small_box(Wall(300, (10, 0, 0)))
    walls = {name: Wall(300) for name in ("left", "right", "lid")}
    rarefied = small_box(Wall(900, (300, 0, 0)), knudsen=1, stepping="local", steady=True)
    cases = {
        "slow": slow,
        "swirl": replace(slow, axisymmetric=True, spin=10, walls=walls, others={"plane": "axis"}),
        "rarefied": replace(rarefied, steps=1312, twin="few"),
    }
    for name in ("slow", "rarefied"):
        cases[f"{name} twin"] = twin_of(cases[name], 0, 0).case
    return {name: solve.solve(case, tmp_path_factory.mktemp("run")) for name, case in cases.items()}


def objections(solutions, name, solution):
    findings = check_bounds(solution) + check_balances(solution)
    if name != "swirl":
        compare = compare_cells if name == "slow" else compare_loads
        findings += compare(solution, solutions[f"{name} twin"], twin_of(solution.case, 0, 0))
    return [str(f) for f in findings if f.failed or isinstance(f, Undecided)]


def last(solution):
    return solution.snapshots[-1].fields


def lid(solution):
    return solution.summary["walls"]["lid"]


def history(solution):
    return solution.history


DOCTORINGS = [
    # The run, where to change it, what, a factor, an addition, and the objection.
    ("slow", last, "velocity", 1, 12, "speed"),
    ("slow", last, "temperature", 1.1, 0, "temperature"),
    ("slow", last, "temperature", 0.9, 0, "cooling"),
    ("slow", last, "density", 0, 0, "cells without gas"),
    ("slow", lambda s: s.summary, "repairs", 1, 1, "repaired fraction"),
    ("slow", last, "density", 1 + 1e-9, 0, "mass balance"),
    ("slow", last, "velocity", 1, 1e-3, "momentum balance"),
    ("slow", last, "temperature", 1 + 1e-9, 0, "energy balance"),
    ("slow", last, "velocity", 1.001, 0, "rescaled twin's cells"),
    ("swirl", last, "velocity", 0.97, 0, "angular momentum balance"),
    ("rarefied", lambda s: s.mean.fields, "temperature", 4, 0, "mean temperature"),
    ("rarefied", lambda s: s.mean.fields, "velocity", 1, 1000, "mean speed"),
    ("rarefied", lambda s: s.summary, "repairs", 1, 100, "repaired fraction"),
    ("rarefied", history, "mass", 1.1, 0, "mass balance"),
    ("rarefied", lid, "heat", 2, 0, "steady energy balance"),
    ("rarefied", lid, "force", 1.5, 0, "steady force balance"),
    ("rarefied", lid, "heat", 2, 0, "few twin's heat"),
    ("rarefied", lid, "force", 1.5, 0, "few twin's force"),
    ("rarefied", history, "energy", np.linspace(1, 2, 32), 0, "few twin: not settled"),
    ("rarefied", lambda s: lid(s)["stderr"], "heat", 100, 0, "steady balance: too noisy"),
]


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize("name, place, key, factor, addition, objection", DOCTORINGS)
def test_a_doctored_result_is_caught(solutions, name, place, key, factor, addition, objection):
    solution = copy.deepcopy(solutions[name])
    assert objections(solutions, name, solution) == []
    place(solution)[key] = np.asarray(place(solution)[key]) * factor + addition
    assert any(words.startswith(objection) for words in objections(solutions, name, solution))
