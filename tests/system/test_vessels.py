"""Reservoirs, inlets, outlets and the vacuum, at the ends of a duct without friction."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.harness import cases, exact, meshes
from tests.harness.cases import inlet, outlet, reservoir
from tests.harness.program import call, fingerprint, run, write_case

VACUUM, MIRROR = {"type": "vacuum"}, {"type": "symmetry"}
DENSE, THIN, GAMMA = 1e-7, 1e5, 5 / 3
CHOKED = math.sqrt(GAMMA) * (2 / (GAMMA + 1)) ** 2

# The shape, whether it turns about the axis, and the stepping.
LAYOUTS = [
    ("quadrilateral", False, "global"),
    ("triangle", True, "local"),
    ("tetrahedron", False, "local"),
    ("hexahedron", False, "global"),
]


def duct(folder, left, right, viscosity, time, layout=LAYOUTS[0], **more):
    """A unit square or cube, or the cylinder that the square turns into."""
    shape, axisymmetric, stepping = layout
    mesh = meshes.write_box(folder / "box.msh", shape, 4 if shape in meshes.PLANAR else 2, 0.1)
    sides = {side: MIRROR for side in meshes.sides_of(shape)}
    if axisymmetric:
        sides["bottom"] = {"type": "axis"}
    return {
        "mesh": {**mesh, "axisymmetric": axisymmetric},
        "gas": cases.model_gas(viscosity),
        "boundaries": {**sides, "left": left, "right": right},
        "time": {"stepping": stepping, **time},
        **more,
    }


def area_of(layout):
    return math.pi if layout[1] else 1


def isentropic_flux(pressure):
    temperature = pressure**0.4
    return pressure / temperature * math.sqrt(5 * (1 - temperature))


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
@pytest.mark.parametrize("feed", ["reservoir", "inlet"])
def test_dense_gas_expands_without_loss_to_the_back_pressure(tmp_path, layout, feed):
    flow = isentropic_flux(0.8) * area_of(layout)
    left = reservoir() if feed == "reservoir" else inlet(flow)
    case = duct(tmp_path, left, outlet(0.8), DENSE, {"steps": 6000, "average_from": 5800}, layout)
    results = run(tmp_path, case)
    assert results.mean()["pressure"] == pytest.approx(0.8, rel=1e-5)
    assert results.mean()["temperature"] == pytest.approx(0.8**0.4, rel=1e-5)
    leaving, thrust = results.summary["boundaries"]["right"], results.summary["thrust"]
    speed = math.sqrt(5 * (1 - 0.8**0.4))
    assert leaving["mass_flow"] == pytest.approx(flow, rel=1e-5)
    assert leaving["energy_flow"] == pytest.approx(2.5 * flow, rel=1e-5)
    assert leaving["momentum_flow"][0] == pytest.approx(
        flow * speed + 0.8 * area_of(layout), rel=1e-5
    )
    assert [thrust["force"], thrust["force_by_walls"]] == pytest.approx(
        [flow * speed] * 2, rel=1e-5
    )
    assert thrust["specific_impulse"] == pytest.approx(speed / 9.80665, rel=1e-5)
    assert thrust["direction"] == pytest.approx([-1, 0, 0], abs=1e-6)


@pytest.mark.parametrize("layout", LAYOUTS[:3], ids=str)
@pytest.mark.parametrize(
    "right", [VACUUM, outlet(0.3), outlet(1e-6)], ids=["vacuum", "0.3", "1e-6"]
)
def test_a_choked_exit_ignores_its_back_pressure(tmp_path, layout, right):
    """Sound stands still at Mach 1, so the last of the transient leaves only as 1/t."""
    case = duct(tmp_path, reservoir(), right, DENSE, {"steps": 2500, "average_from": 2300}, layout)
    results = run(tmp_path, case)
    flows = results.summary["boundaries"]
    assert -flows["left"]["mass_flow"] == pytest.approx(CHOKED * area_of(layout), rel=1e-3)
    assert flows["right"]["mass_flow"] == pytest.approx(CHOKED * area_of(layout), rel=1e-3)
    assert results.mean()["mach"] == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("strength, enters", [(0.9, False), (1.5, True)])
def test_only_more_than_a_normal_shock_s_pressure_enters_a_supersonic_exit(
    tmp_path, strength, enters
):
    behind = np.prod(exact.rankine_hugoniot(2, GAMMA))
    ends = {"left": {"type": "farfield"}, "right": outlet(float(strength * behind))}
    case = cases.tube(cases.model_gas(DENSE), 60, "freestream", {"end_time": 1}, ends=ends)
    case["freestream"] = {"density": 1, "temperature": 1, "mach": 2}
    state = run(tmp_path, case).snapshot()
    last = state["pressure"][np.argmax(state.centers[:, 0])]
    assert last == pytest.approx(strength * behind if enters else 1, rel=0.01 if enters else 1e-9)


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
@pytest.mark.parametrize(
    "left, right, flux",
    [
        (reservoir(2, 4), VACUUM, 1),
        (reservoir(2, 4), outlet(0.25, temperature=0.25), 0.5),
        ("inlet", outlet(0.25), 0.7),
    ],
    ids=["vacuum", "outlet", "inlet"],
)
def test_without_collisions_each_vessel_effuses(tmp_path, layout, left, right, flux):
    flow = flux * area_of(layout) / math.sqrt(2 * math.pi)
    left = inlet(flow, 4) if left == "inlet" else left
    time = {"steps": 3500, "average_from": 1000}
    flows = run(tmp_path, duct(tmp_path, left, right, THIN, time, layout)).summary["boundaries"]
    for name, sign in (("left", -1), ("right", 1)):
        error = flows[name]["stderr"]["mass_flow"]
        assert error < 0.02 * flow and abs(sign * flows[name]["mass_flow"] - flow) < 4 * error


@pytest.mark.parametrize("knudsen", [1e-6, 0.03, 10])
def test_an_inlet_fills_an_empty_vessel_at_its_rate(tmp_path, knudsen):
    """With particles, the inlet holds three steps' worth of what comes back: here 6%."""
    case = duct(
        tmp_path, inlet(0.01), cases.wall(), cases.viscosity_for(knudsen, 0.5), {"end_time": 300}
    )
    history = run(tmp_path, case).history()
    assert history["mass"][-1] == pytest.approx(3, rel=1e-4 if knudsen < 1e-3 else 0.08)
    assert np.polyfit(history["time"], history["mass"], 1)[0] == pytest.approx(0.01, rel=0.08)


@pytest.mark.parametrize("layout", [(s, a, "global") for s, a, _ in LAYOUTS[:3]], ids=str)
def test_the_flows_are_what_the_domain_gains(tmp_path, layout):
    time, start = {"steps": 300}, {"pressure": "x < 0.5 ? 0.3 : 0", "temperature": 2}
    case = duct(tmp_path, reservoir(), outlet(0.01), 0.02, time, layout, initial=start)
    case["boundaries"]["top"] = cases.wall(
        0.5, cll={"normal_energy": 0.5, "tangential_momentum": 0.5}
    )
    results = run(tmp_path, {**case, "output": {"history_every": 1}})
    history = results.history()
    assert results.summary["particle_steps"] > 0
    for total, flows in (("mass", ["mass_flow"]), ("energy", ["energy_flow", "heat"])):
        lost = sum(values for name, values in history.items() if name.split(".")[-1] in flows)
        gained = history[total][-1] - history[total][0]
        assert gained == pytest.approx(-(lost * history["window"])[1:].sum(), rel=1e-5)


@pytest.mark.parametrize(
    "left, right, top, bottom, stepping",
    [
        (
            reservoir(),
            VACUUM,
            cases.wall("adiabatic"),
            cases.wall("1 + x", velocity=["0.1 * x", 0]),
            "local",
        ),
        (
            inlet(0.05),
            outlet(0.05),
            cases.wall("radiative", emissivity=1),
            cases.wall(2, cll={"normal_energy": 0.3, "tangential_energy": 0.8}),
            "global",
        ),
    ],
    ids=["reservoir-vacuum-adiabatic-formula", "inlet-outlet-radiative-cll"],
)
def test_every_kind_is_the_same_on_3_ranks_and_across_a_restart(
    tmp_path, left, right, top, bottom, stepping
):
    time = {"stepping": stepping, "steps": 420, "average_from": 150}
    case = cases.duct(0.004, left, right, 3, (18, 5), time, side=top)
    case["boundaries"]["bottom"] = bottom
    whole = run(tmp_path / "whole", case)
    assert 0 < whole.summary["particles"] and whole.mean()["particle_ratio"].min() < 0.5
    run(tmp_path, case, {"time.steps": 250}, ranks=3)
    assert fingerprint(run(tmp_path, case, extra=["--restart"], ranks=2)) == fingerprint(whole)


def test_a_restart_may_open_a_mirror(tmp_path):
    case = duct(tmp_path, reservoir(), MIRROR, DENSE, {"steps": 100})
    run(tmp_path, case)
    settings = {"boundaries.right": outlet(0.8), "time": {"steps": 4000, "average_from": 3800}}
    flows = run(tmp_path, case, settings, ["--restart"], ranks=2).summary["boundaries"]
    assert flows["right"]["mass_flow"] == pytest.approx(isentropic_flux(0.8), rel=1e-5)


def test_the_tolerance_waits_for_the_mass_flow_and_all_outputs_show_it(tmp_path):
    case = duct(tmp_path, reservoir(), outlet(0.95), DENSE, {"tolerance": 1e-3}, LAYOUTS[1])
    printed = call("run", write_case(tmp_path, case), "--output", tmp_path / "out").stdout
    flow = float(printed.split("right: mass flow out ")[1].split()[0])
    assert flow == pytest.approx(math.pi * isentropic_flux(0.95), rel=1e-3)
    assert "converged" in printed and "specific impulse" in printed
    report = (tmp_path / "out" / "report.html").read_text()
    assert all(
        word in report for word in ('id="flows"', 'id="thrust"', "right.mass_flow", f"{flow:.5g}")
    )


def test_the_resolved_case_starts_as_its_original_did(tmp_path):
    case = duct(tmp_path, reservoir(), VACUUM, 0.02, {"steps": 30}, initial="empty")
    first = run(tmp_path, case)
    assert first.snapshot(0)["density"].max() < 1e-11
    again = run(tmp_path / "again", first.folder / "case.resolved.yaml")
    assert again.summary["checksum"] == first.summary["checksum"]


def test_sound_is_reflected_from_an_outlet_in_unsteady_flow(tmp_path):
    """A tube that is closed at one end rings with a period of 4 L/c."""
    start = {
        "pressure": "1 + 1e-3 * cos(pi * x / 2)",
        "temperature": "(1 + 1e-3 * cos(pi * x / 2))^0.4",
    }
    time, ends = {"end_time": 4 / math.sqrt(GAMMA)}, {
        "left": MIRROR,
        "right": outlet(1, temperature=1),
    }
    results = run(tmp_path, cases.tube(cases.model_gas(DENSE), 40, start, time, ends=ends))
    assert results.snapshot(-1)["pressure"] == pytest.approx(
        results.snapshot(0)["pressure"], abs=2e-5
    )


def test_dense_gas_leaves_for_a_vacuum_through_a_centred_fan(tmp_path):
    ends = {"left": MIRROR, "right": VACUUM}
    time = {"end_time": 0.5, "average_from": 50}
    flows = run(tmp_path, cases.tube(cases.model_gas(DENSE), 100, cases.at_rest(), time, ends=ends))
    sound = brentq(lambda c: 4 * c - 3 * math.sqrt(GAMMA), 0, 2)  # where u = c on u + 3 c = 3 c0
    flux = (sound / math.sqrt(GAMMA)) ** 3 * sound
    assert flows.summary["boundaries"]["right"]["mass_flow"] * 100 == pytest.approx(flux, rel=0.005)


CLL = {"normal_energy": 0.5, "tangential_momentum": 0.5}


@pytest.mark.parametrize(
    "left, right, more, expected",
    [
        (reservoir(), outlet(1.5), {}, "above the 1 Pa of the reservoir 'left'"),
        (inlet(1), cases.wall(), {}, "no way out"),
        (inlet(1), inlet(2), {}, "no way out"),
        (inlet(-1), VACUUM, {}, "too small"),
        ({"type": "reservoir", "pressure": 1}, VACUUM, {}, "total pressure and temperature"),
        (reservoir(1, "adiabatic"), VACUUM, {}, "not a finite number"),
        (reservoir(), outlet(0), {}, "use type vacuum"),
        (reservoir(), {**VACUUM, "pressure": 1}, {}, "belongs to type reservoir, not vacuum"),
        (MIRROR, outlet(1), {}, "add its temperature"),
        (cases.wall(), VACUUM, {"initial": "empty"}, "no boundary lets gas in"),
        (cases.wall(), VACUUM, {}, "no starting state"),
        (reservoir(), cases.wall(cll={**CLL, "normal_energy": 1.2}), {}, "at most 1"),
        (reservoir(), cases.wall(cll={**CLL, "tangential_energy": 0.5}), {}, "give one of them"),
        (reservoir(), cases.wall(cll=CLL, accommodation=0.5), {}, "remove one of them"),
        (reservoir(), cases.wall("radiative"), {}, "needs its emissivity"),
        (reservoir(), cases.wall(emissivity=0.5), {}, "temperature: radiative"),
        (reservoir(), cases.wall("adiabtic"), {}, "did you mean 'adiabatic'"),
        (reservoir(), cases.wall("adiabatic", accommodation=0), {}, "takes no heat"),
        (reservoir(), cases.wall("0.7 - y"), {}, "above 0 everywhere"),
        (reservoir(), cases.wall(velocity=[0, "sqrt(-y)"]), {}, "finite everywhere"),
        (reservoir(), VACUUM, {"reference": {"up": "z"}}, "y is up"),
        (
            reservoir(),
            VACUUM,
            {"initial": {"altitude": 1e5, "temperature": 1}},
            "contradicts altitude",
        ),
        (reservoir(), VACUUM, {"initial": {"altitude": 2e6}}, "at most 1e+06"),
    ],
)
def test_what_cannot_work_is_refused_with_its_line(tmp_path, refusal, left, right, more, expected):
    path = write_case(tmp_path, duct(tmp_path, left, right, 1, {"steps": 1}, **more))
    message = refusal("check", path, ranks=3 if "everywhere" in expected else 1)
    assert expected in message and f"{path}:" in message
