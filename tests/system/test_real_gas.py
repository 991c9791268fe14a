"""All else keeps working with a gas that has species, relaxes and reacts."""

import csv
from pathlib import Path

import numpy as np
import pytest

from tests.harness import cases, outlines
from tests.harness.hot_gas import AIR, BOLTZMANN, Gas
from tests.harness.program import call, fingerprint, run, write_case
from viz.results import read_table

SHIELD = {"type": "wall", "temperature": "radiative", "emissivity": 0.85, "catalysis": 0.5}
NOBLE = {"species": ["He", "Ar"]}


@pytest.fixture
def air(small_cylinder):
    return {
        **small_cylinder,
        "gas": {"preset": "air5"},
        "freestream": {"speed": 7000, "temperature": 200, "knudsen": 0.01},
        "boundaries": {**small_cylinder["boundaries"], "cylinder": SHIELD},
    }


def sphere(folder, altitude, gas="air5"):
    body = outlines.write_outline(folder / "circle.txt", outlines.circle(0.5))
    wall = SHIELD if gas == "air5" else {k: v for k, v in SHIELD.items() if k != "catalysis"}
    return {
        "mesh": {"body": str(body), "axisymmetric": True, "cells": 700},
        "gas": {"preset": gas},
        "freestream": {"speed": 7500, "altitude": altitude},
        "boundaries": {"body": wall},
        "time": {"tolerance": 0.1},
    }


@pytest.mark.parametrize("stepping", ["global", "local"])
def test_other_ranks_and_a_restart_give_the_same_bits(tmp_path, air, stepping):
    settings = {"time.stepping": stepping}
    whole = run(tmp_path / "whole", air, settings)
    run(tmp_path, air, {**settings, "time.steps": 130}, ranks=2)
    assert fingerprint(run(tmp_path, air, settings, ["--restart"], ranks=3)) == fingerprint(whole)
    mean = whole.mean()
    assert mean["mole_fraction_O"].max() > 0.02 and np.ptp(mean["particle_ratio"]) > 0.5
    assert sum(mean[f"mole_fraction_{name}"] for name in AIR) == pytest.approx(1, abs=1e-6)


def test_tetrahedra_give_the_same_bits_on_other_ranks(tmp_path):
    stream = {"type": "farfield"}
    case = {
        "mesh": cases.box(nx=4, ny=3, nz=3, simplex=1, tets=1),
        "gas": {"preset": "air5"},
        "freestream": {"speed": 7000, "temperature": 200, "knudsen": 0.03},
        "boundaries": {**dict.fromkeys(cases.SIDES, stream), "right": SHIELD},
        "method": {"particles_per_cell": 30},
        "time": {"stepping": "local", "steps": 80, "average_from": 40},
    }
    one, three = (run(tmp_path / str(ranks), case, ranks=ranks) for ranks in (1, 3))
    assert fingerprint(one) == fingerprint(three)
    assert one.mean()["mole_fraction_O"].max() > 0.02 and one.summary["particles"] > 0


def test_a_minor_species_keeps_its_fraction_in_a_wake(tmp_path, small_cylinder):
    """It differs from the other only in name."""
    argon = "{mass: 66.3e-27, diameter: 4.17e-10, omega: 0.81}"
    (tmp_path / "twins.yaml").write_text(f"format: 1\nspecies:\n  A: {argon}\n  B: {argon}\n")
    case = {
        **small_cylinder,
        "gas": {"file": str(tmp_path / "twins.yaml")},
        "freestream": {**small_cylinder["freestream"], "composition": {"A": 0.98, "B": 0.02}},
        "time": {"stepping": "local", "steps": 300, "average_from": 100},
    }
    found = []
    for seed in range(1, 7):
        settings = {"method.seed": seed, "method.particles_per_cell": 16}
        mean = run(tmp_path / str(seed), case, settings).mean()
        behind = mean.centers[:, 0] > 0
        found.append(np.average(mean["mole_fraction_B"][behind], weights=mean["density"][behind]))
    noise = np.std(found, ddof=1) / len(found) ** 0.5
    assert np.mean(found) == pytest.approx(0.02, abs=4 * noise) and noise < 4e-4


@pytest.mark.parametrize("density", [2e19, 2e20])
def test_a_mixture_rests_between_far_fields(tmp_path, density):
    """0.03 is what the verification asks of a mole fraction."""
    state = {"number_density": density, "temperature": 300, "composition": {"He": 0.5, "Ar": 0.5}}
    case = {
        "mesh": cases.box(nx=5, ny=5, simplex=2, bump=0.3),
        "gas": NOBLE,
        "initial": state,
        "boundaries": {side: {"type": "farfield", "state": {**state}} for side in cases.SIDES[:4]},
        "method": {"criterion": "ugkwp"},
        "time": {"stepping": "local", "steps": 3000, "average_from": 800},
    }
    assert run(tmp_path, case).mean()["mole_fraction_He"] == pytest.approx(0.5, abs=0.03)


def test_hydrogen_in_xenon_flows_into_an_empty_duct(tmp_path):
    vessel = {**cases.reservoir(60, 600), "composition": {"H2": 0.06, "Xe": 0.94}}
    ends = {"left": vessel, "right": {"type": "vacuum"}}
    case = {
        "mesh": cases.box(nx=10, ny=8, bump=0.3),
        "gas": {"species": ["H2", "Xe"]},
        "initial": "empty",
        "boundaries": {**ends, "bottom": cases.wall(300), "top": cases.wall(300)},
        "method": {"particles_per_cell": 20},
        "time": {"stepping": "local", "steps": 600, "average_from": 300},
    }
    flows = run(tmp_path, case).summary["boundaries"]
    assert -flows["left"]["mass_flow"] == pytest.approx(flows["right"]["mass_flow"], rel=0.01)


@pytest.mark.parametrize("gas", ["noble", "air"])
def test_local_steps_leave_a_closed_vessel_its_elements(tmp_path, gas):
    names, atoms = (AIR, [0, 2, 1, 0, 1]) if gas == "air" else (("He", "Ar"), [1, 0])
    first = "y < 0.5 ? 0.9 : 0.1"
    moles = dict(zip(names, (first, f"1 - ({first})")))
    walls = {"bottom": cases.wall(2000), "top": cases.wall(6000)}
    case = {
        "mesh": cases.box(nx=1, ny=12, lx=50, growth=1.3),
        "gas": {"preset": "air5"} if gas == "air" else NOBLE,
        "initial": {"number_density": 1e22, "temperature": 9000, "composition": moles},
        "boundaries": {**cases.periodic(("left", "right")), **walls},
        "time": {"stepping": "local", "steps": 1501},
    }
    results = run(tmp_path, {**case, "output": {"every": 1501}})
    shares = []
    for state in (results.snapshot(0), results.snapshot()):
        number = state["volume"] * state["pressure"] / state["temperature"]
        totals = np.array([number @ state[f"mole_fraction_{name}"] for name in names])
        shares.append(totals @ atoms / (totals @ [1 + (n in AIR[:3]) for n in names]))
    assert shares[1] == pytest.approx(shares[0], abs=1e-3)


def test_probes_and_triggers_see_its_fields(tmp_path, air):
    watchers = {
        "probes": {"layer": {"position": [-1.2, 0.1, 0]}},
        "triggers": {
            "atoms": {"event": "field", "field": "mole_fraction_O", "above": 0.02, "action": "stop"}
        },
    }
    results = run(tmp_path, {**air, **watchers})
    state, probe = results.snapshot(), read_table(results.folder / "probes" / "layer.csv")
    (event,) = csv.DictReader((results.folder / "events.csv").open())
    assert float(event["value"]) == pytest.approx(state["mole_fraction_O"].max(), rel=1e-6)
    assert results.summary["steps"] == int(event["step"]) < 220
    cell = state["cell_id"] == probe["cell_id"][-1]
    for name in ("rotational_temperature", "vibrational_temperature", "mole_fraction_NO"):
        assert probe[name][-1] == pytest.approx(state[name][cell][0], rel=1e-6)


def test_the_faintest_traces_do_no_harm(tmp_path):
    faint = "1e-170 * (1 + x * x)"
    start = {"pressure": 1e5, "temperature": "300 + x", "composition": {"Ar": 1, "He": faint}}
    state = run(tmp_path, cases.tube(NOBLE, 8, start, {"steps": 5})).snapshot()
    assert 0 < state["mole_fraction_He"].min() and state["mole_fraction_He"].max() < 3e-170


@pytest.mark.parametrize("density", [1e19, 3e20, 1e23])
def test_a_closed_box_keeps_its_energy_and_elements(tmp_path, density):
    mirrors = {side: {"type": "symmetry"} for side in cases.SIDES[:4]}
    start = {
        "number_density": density,
        "temperature": "x < 0.5 ? 20000 : 4000",
        "velocity": [0, "2000 * sin(2 * pi * x)", 0],
    }
    case = {
        "mesh": cases.box(nx=8, ny=6),
        "gas": {"preset": "air5"},
        "initial": start,
        "boundaries": mirrors,
        "time": {"steps": 100},
    }
    results = run(tmp_path, case)
    history, state = results.history(), results.snapshot()
    for name in ("mass", "energy"):
        assert np.ptp(history[name]) < 1e-11 * history[name][0]
    number = state["pressure"] / state["temperature"]
    moles = np.array([number @ state[f"mole_fraction_{name}"] for name in AIR])
    assert moles[3] > 1e-4 * moles.sum()
    assert moles @ [0, 2, 1, 0, 1] / (moles @ [2, 2, 2, 1, 1]) == pytest.approx(0.21, rel=1e-4)


@pytest.mark.parametrize("feed", ["reservoir", "inlet"])
@pytest.mark.parametrize("pressure", [0.05, 50])
def test_a_vessel_fills_a_duct_with_its_own_mixture(tmp_path, feed, pressure):
    vessel = cases.reservoir(1.5 * pressure, 300) if feed == "reservoir" else None
    left = {**(vessel or cases.inlet(2e-6 * pressure, 300)), "composition": {"He": 1}}
    right = cases.outlet(pressure, temperature=300, composition={"He": 1})
    case = cases.duct(1, left, right, 0.04, (8, 4), {"steps": 2500}, side=cases.wall(300))
    case["mesh"]["parameters"]["ly"] = 0.01
    start = {"pressure": pressure, "temperature": 300, "composition": {"Ar": 1}}
    time = {"stepping": "local", "steps": 3000, "average_from": 2000}
    results = run(tmp_path, {**case, "gas": NOBLE, "initial": start, "time": time})
    mean, flows = results.mean(), results.summary["boundaries"]
    assert mean["mole_fraction_He"].min() > 0.99
    coldest = 300 / 1.5**0.4  # after an isentropic expansion
    assert coldest < mean["temperature"].min() and mean["temperature"].max() < 310
    noise = np.hypot(*(flows[end]["stderr"]["mass_flow"] for end in ("left", "right")))
    out = flows["right"]["mass_flow"]
    assert -flows["left"]["mass_flow"] == pytest.approx(out, abs=0.01 * out + 4 * noise)


@pytest.mark.parametrize("catalysis", [0, 0.3, 1])
def test_a_catalytic_wall_takes_the_heat_of_the_atoms_that_recombine(tmp_path, catalysis):
    """Without collisions, and all at one temperature: a molecule has 3 k T and two atoms 4 k T."""
    gas, temperature, density = Gas(AIR), 300, 1e14
    atoms = {"number_density": density, "temperature": temperature, "composition": {"O": 1}}
    ends = {
        "left": {"type": "farfield", "state": atoms},
        "right": cases.wall(temperature, catalysis=catalysis),
    }
    time = {"steps": 3000, "average_from": 500}
    wall = run(tmp_path, cases.tube({"preset": "air5"}, 2, atoms, time, ends=ends)).wall("right")
    flux = density * np.sqrt(BOLTZMANN * temperature / (2 * np.pi * gas.mass[4]))
    each = gas.formation[4] + temperature / 2 - gas.vibration(temperature)[1] / 2
    noise = wall["heat_flux_stderr"][0]
    assert wall["heat_flux"][0] == pytest.approx(catalysis * flux * BOLTZMANN * each, abs=4 * noise)
    assert noise < 0.01 * flux * BOLTZMANN * each


@pytest.mark.parametrize("gas", ["air", "air5"])
@pytest.mark.long
def test_a_new_mesh_keeps_the_gas_and_finds_its_walls_balance(tmp_path, gas):
    results = run(tmp_path, sphere(tmp_path, 110e3, gas))
    stages, wall = results.summary["mesh"]["stages"], results.wall("body")
    assert max(stage["transfer_error"] for stage in stages[1:]) < 1e-12
    emitted = 0.85 * 5.670374e-8 * wall["temperature"] ** 4
    assert wall["area"] @ emitted == pytest.approx(wall["area"] @ wall["heat_flux"], rel=0.1)


def test_a_wall_that_has_not_cooled_is_warned_of(tmp_path, air):
    settings = {"time.steps": 6, "time.average_from": 1, "freestream.knudsen": 1}
    messages = [w["message"] for w in run(tmp_path, air, settings).summary["warnings"]]
    assert any("its temperature has not settled" in message for message in messages)


@pytest.mark.long
@pytest.mark.heavy
def test_a_sweep_hands_its_mixture_on(tmp_path):
    case, over = write_case(tmp_path, sphere(tmp_path, 1e5)), "freestream.altitude=1e5,98e3"
    done = call("sweep", case, "--over", over, "--no-movie", "--output", tmp_path / "sweep")
    assert done.returncode == 0, done.stdout + done.stderr
    rows = list(csv.DictReader((tmp_path / "sweep" / "sweep.csv").read_text().splitlines()))
    cold = run(tmp_path / "cold", sphere(tmp_path, 98e3)).summary["walls"]["body"]
    allowed = 4 * np.hypot(float(rows[1]["body.heat_stderr"]), cold["stderr"]["heat"])
    allowed += cold["mesh_error"]["heat"]
    assert float(rows[1]["body.heat"]) == pytest.approx(cold["heat"], abs=allowed)


@pytest.mark.parametrize(
    "setting, expected",
    [
        ("freestream.composition={N2: 0.5, Ar: 0.5}", "no such species"),
        ("freestream.composition={N2: 0.5}", "add up to 0.5"),
        ("gas={species: [He, Ar]}", "nothing says of what"),
        ("gas={preset: air}", "one species and one temperature"),
    ],
)
def test_a_wrong_mixture_gets_one_message(tmp_path, air, refusal, setting, expected):
    assert expected in refusal("check", write_case(tmp_path, air), "--set", setting)


def test_a_stored_checkpoint_still_opens(tmp_path):
    stored = Path(__file__).parent / "fixtures" / "real_gas"
    opened = run(tmp_path, stored / "case.yaml", extra=["--restart", stored / "checkpoint.h5"])
    assert opened.summary["checksum"] == (stored / "checksum").read_text().strip()
    assert opened.mean()["mole_fraction_O"].min() > 0.01


def test_a_checkpoint_of_another_mixture_is_refused(tmp_path, air, refusal):
    results = run(tmp_path, air, {"time.steps": 1})
    words = [tmp_path / "case.yaml", "--output", results.folder, "--restart"]
    assert "another gas" in refusal("run", *words, "--set", "gas.reactions=tce")


@pytest.mark.parametrize("speed, warns", [(7000, False), (11000, True)])
def test_check_warns_where_air_would_ionise(tmp_path, air, speed, warns):
    done = call("check", write_case(tmp_path, air), "--set", f"freestream.speed={speed}")
    assert done.returncode == 0 and ("ionise" in done.stdout + done.stderr) == warns


@pytest.mark.parametrize(
    "gas, temperature, expected",
    [
        ({"species": ["N2"]}, 4000, None),
        ({"species": ["N2"]}, 6000, "dissociate"),
        ({"species": ["N2", "H2"]}, 6000, "dissociate"),
        ({"preset": "air5"}, 6000, None),
        ({"preset": "air5"}, 12000, "ionise"),
    ],
)
def test_check_describes_a_vessels_gas_and_warns_if_it_is_too_hot(
    tmp_path, gas, temperature, expected
):
    vessel = {**cases.reservoir(100, temperature), "composition": {"N2": 1}}
    ends = {"left": vessel, "right": cases.wall(300)}
    case = cases.tube(gas, 8, "empty", {"steps": 1}, ends=ends)
    done = call("check", write_case(tmp_path, case))
    assert f"at {temperature} K: R 296.9" in done.stdout
    said = done.stdout + done.stderr
    assert expected in said if expected else "gas_model" not in said
