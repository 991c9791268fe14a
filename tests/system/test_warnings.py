"""Each warning, just beyond its threshold and just short of it."""

import re

import pytest

from tests.harness.cases import (
    at_rest,
    box,
    channel,
    duct,
    model_gas,
    outlet,
    reservoir,
    tube,
    wall,
)
from tests.harness.program import FAULTY, GEOMETRY, ROOT, call, run, write_case

FAR, OUT, MIRROR = {"type": "farfield"}, {"type": "outflow"}, {"type": "symmetry"}
WAVE = {"criterion": "kn_gll", "kn_ref": 1}  # no particles


def foretold(folder, case, ranks=1):
    done = call("check", write_case(folder, case), ranks=ranks)
    assert done.returncode == 0, done.stderr
    return dict(re.findall(r"^warning \((\w+)\): (.*)$", done.stdout, re.MULTILINE))


def found(folder, case, **options):
    warnings = run(folder, case, **options).summary["warnings"]
    return {warning["code"]: warning["message"] for warning in warnings}


def stream(mesh=None, gas="argon", time=None, sides=None, **freestream):
    return {
        "mesh": mesh or box(nx=3, ny=3),
        "gas": {"preset": gas},
        "freestream": {"mach": 2, "temperature": 300, "knudsen": 1e-6, **freestream},
        "boundaries": {"left": FAR, "right": FAR, "bottom": FAR, "top": FAR, **(sides or {})},
        "time": time or {"steps": 3},
    }


def still_box(**time):
    return tube(model_gas(1e-6), 10, at_rest(), time)


def test_a_sound_case_has_none(tmp_path):
    assert foretold(tmp_path, stream()) == {}
    results = run(tmp_path, stream())
    assert results.summary["warnings"] == []
    assert 'id="warnings"' not in (results.folder / "report.html").read_text()


def test_they_are_shown_everywhere_and_alike_on_any_rank_count(tmp_path):
    case = stream(box(nx=8, ny=4), sides={"bottom": MIRROR, "top": wall(300)}, angle_of_attack=10)
    assert foretold(tmp_path, case) == foretold(tmp_path, case, ranks=3)
    warnings = found(tmp_path / "three", case, ranks=3)
    assert {"stream_through_mirror", "wall_layer"} <= set(warnings)
    done = call("run", write_case(tmp_path, case), "--output", tmp_path / "one")
    ending = done.stdout.split("the loads are")[1]
    page = (tmp_path / "one" / "report.html").read_text()
    for code, message in warnings.items():
        assert f"warning ({code}): {message}" in ending
        assert page.index(f"<b>{code}</b>") < page.index("<h2>Loads")


def test_the_manual_explains_every_code():
    source = "".join(path.read_text() for path in (ROOT / "src").rglob("*.c"))
    codes = set(re.findall(r'warnings_add\(\s*[^,"]+,\s*"(\w+)"', source))
    manual = (ROOT / "docs" / "warnings.md").read_text()
    assert codes == set(re.findall(r"^\| `(\w+)` \|", manual, re.MULTILINE))


@pytest.mark.parametrize("degrees, warned", [(0.11, True), (0.09, False)])
def test_a_stream_through_a_mirror(tmp_path, degrees, warned):
    message = foretold(tmp_path, stream(sides={"bottom": MIRROR}, angle_of_attack=degrees))
    assert ("'bottom' at 0.11 degrees" in message.get("stream_through_mirror", "")) == warned
    assert bool(message) == warned


# T0 = T (1 + (gamma - 1) Ma^2 / 2)
@pytest.mark.parametrize(
    "gas, mach, temperature, knudsen, total",
    [
        ("air", 5, 420, 9, 2520),
        ("air", 5, 420, 11, None),
        ("air", 5, 410, 9, None),
        ("argon", 9, 360, 1, 10080),
        ("argon", 9, 350, 1, None),
    ],
)
def test_a_gas_too_hot_for_its_model(tmp_path, gas, mach, temperature, knudsen, total):
    warnings = foretold(
        tmp_path, stream(gas=gas, mach=mach, temperature=temperature, knudsen=knudsen)
    )
    assert f"{total} K" in warnings["gas_model"] if total else warnings == {}


@pytest.mark.parametrize("growth, warned", [(52, True), (48, False)])
def test_a_jump_in_the_cells_size(tmp_path, growth, warned):
    warnings = foretold(tmp_path, stream(box(nx=1, ny=2, growth=growth)))
    assert "52 times at (0.5, 0.009434) m" in warnings["bad_mesh"] if warned else warnings == {}


# The tetrahedra of a flat box of 1 by 1 have heights from its thickness to 1.
@pytest.mark.parametrize("aspect, warned", [(1050, True), (950, False)])
def test_slivers(tmp_path, aspect, warned):
    mesh = box(nx=1, ny=1, nz=1, lz=1 / aspect, simplex=1, tets=1)
    warnings = foretold(tmp_path, stream(mesh, sides={"back": FAR, "front": FAR}))
    assert ("slivers" in warnings.get("bad_mesh", "")) == warned


@pytest.mark.parametrize("corner, warned", [(0.45, True), (0.55, False)])
def test_a_cell_that_is_not_convex(tmp_path, corner, warned):
    (tmp_path / "dart.su2").write_text(
        f"NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n1 0\n{corner} {corner}\n0 1\n"
        "NMARK= 1\nMARKER_TAG= rim\nMARKER_ELEMS= 4\n3 0 1\n3 1 2\n3 2 3\n3 3 0\n"
    )
    case = {**stream({"file": "dart.su2"}), "boundaries": {"rim": FAR}}
    assert ("not convex" in foretold(tmp_path, case).get("bad_mesh", "")) == warned


@pytest.mark.parametrize("mach, warned", [(0.98, True), (1.02, False)])
def test_a_subsonic_outflow(tmp_path, mach, warned):
    case = stream(sides={"right": OUT}, mach=mach)
    for warnings in foretold(tmp_path, case), found(tmp_path, case):
        assert "'right'" in warnings["subsonic_outflow"] if warned else warnings == {}


# A straight profile between two plates drops by 1/(2n) in half of one of n cells.
@pytest.mark.parametrize(
    "top, cells, percent",
    [
        (wall(temperature=1.01), 1, 50),
        (wall(temperature=1.01), 3, None),
        (wall(speed=0.01), 2, 33),  # of the speed of the farther cell, 3/4
        (wall(speed=0.01), 3, None),
    ],
)
def test_an_unresolved_wall_layer(tmp_path, top, cells, percent):
    time = {"steps": 3000, "average_from": 2800}
    case = channel(model_gas(0.002), cells, wall(), top, time, **WAVE)
    warnings = found(tmp_path, case)
    if percent is None:
        assert warnings == {}
    else:
        share = re.search(r"not resolved: (\d+)%", warnings["wall_layer"])
        assert int(share[1]) == pytest.approx(percent, abs=1)


# At Mach 3, T0 = 4 T and mu_0 = 2 mu. So the layer on a wall of 1 m is sqrt(2 mu / (rho U)) / 2.
@pytest.mark.parametrize("fraction, warned", [(0.26, True), (0.24, False)])
def test_a_wall_layer_that_will_not_be_resolved(tmp_path, fraction, warned):
    thickness = (2 * 1e-3 / (3 * (5 / 3) ** 0.5)) ** 0.5 / 2
    case = {
        **stream(box(nx=2, ny=2, lx=4 * fraction * thickness), sides={"right": wall()}),
        "gas": model_gas(1e-3),
        "freestream": {"mach": 3, "temperature": 1, "density": 1},
    }
    assert ("wall_layer" in foretold(tmp_path, case)) == warned


# At Mach 5 in argon the shock stands 0.25 radii ahead of a sphere.
@pytest.mark.parametrize("ahead, warned", [(1.2, True), (1.4, False)])
def test_a_far_field_that_the_shock_reaches(tmp_path, ahead, warned):
    parameters = {"around": 10, "outward": 14, "growth": 1, "ahead": ahead, "aside": 1.6 * ahead}
    mesh = {"file": str(GEOMETRY / "nose.geo"), "axisymmetric": True, "parameters": parameters}
    case = stream(mesh, time={"stepping": "local", "steps": 600, "average_from": 400}, mach=5)
    slippery = wall(300, accommodation=0)
    case["boundaries"] = {"sphere": slippery, "outer": FAR, "exit": OUT, "axis": {"type": "axis"}}
    assert ("'outer'" in found(tmp_path, case).get("far_field", "")) == warned


# In a tube without friction between two far fields at rest, the pressure is their mean.
@pytest.mark.parametrize("ratio, warned", [(1.12, True), (1.09, False)])
def test_a_reservoir_that_does_not_hold_its_pressure(tmp_path, ratio, warned):
    ends = {"left": {**FAR, "state": at_rest(ratio)}, "right": {**FAR, "state": at_rest()}}
    case = tube(model_gas(1e-6), 5, at_rest(), {"steps": 400, "average_from": 250}, ends=ends)
    warnings = found(tmp_path, case)
    assert "'right'" in warnings["far_field"] if warned else warnings == {}


def chilled(folder, steps, count):
    """The warnings of gas at rest, in which a cell is made too cold in the last `count` steps."""
    fault = {"FAULT": "chill", "FAULT_STEP": str(steps - count), "FAULT_CELL": "4"}
    return found(folder, still_box(steps=steps), program=FAULTY, env=fault)


def test_many_repairs(tmp_path):
    assert "the last at (0.45, 0.05) m" in chilled(tmp_path / "short", 95, 1)["many_repairs"]
    assert chilled(tmp_path / "long", 105, 1) == {}


def test_a_run_that_ends_on_its_way_to_diverge(tmp_path):
    assert "(0.45, 0.05) m" in chilled(tmp_path / "five", 50, 5)["diverging"]
    assert "diverging" not in chilled(tmp_path / "four", 50, 4)


@pytest.mark.parametrize("averaged, settled", [(127, False), (128, True)])
def test_an_average_too_short_to_show_a_drift(tmp_path, averaged, settled):
    summary = run(tmp_path, still_box(steps=1 + averaged, average_from=1)).summary
    assert summary["settled"] == settled
    assert [w["code"] for w in summary["warnings"]] == ([] if settled else ["unsettled"])


def test_a_steady_run_without_an_average(tmp_path):
    case = stream(time={"stepping": "local", "steps": 3})
    assert "No step was averaged" in found(tmp_path, case)["unsettled"]


def test_a_transient_whose_end_was_not_found(tmp_path):
    warnings = found(tmp_path, still_box(steps=50, average_from="auto"))
    assert "had not settled" in warnings["unsettled"]


# Between plates, the slowest mode of an impulsive start adds 2 exp(-pi^2 nu t) to the shear.
@pytest.mark.parametrize("start, settled", [(3, False), (5.5, True)])
def test_an_average_that_drifts(tmp_path, start, settled):
    viscosity = 0.002
    case = channel(model_gas(viscosity), 8, wall(), wall(speed=0.01), {}, **WAVE)
    step = run(tmp_path / "probe", {**case, "time": {"steps": 1}}).summary["time"]
    decay = round(1 / (9.87 * viscosity * step))
    case["time"] = {"average_from": round(start * decay), "steps": round((start + 2) * decay)}
    summary = run(tmp_path, case).summary
    assert summary["settled"] == settled
    assert ["force on" in w["message"] for w in summary["warnings"]] == ([] if settled else [True])


@pytest.mark.parametrize("tolerance, met", [(1e-4, False), (0.2, True)])
def test_a_tolerance_that_is_not_met(tmp_path, tolerance, met):
    time = {"steps": 600, "average_from": 200, "tolerance": tolerance}
    case = channel(model_gas(100), 2, wall(), wall(temperature=4, speed=1), time)
    assert list(found(tmp_path, case)) == ([] if met else ["tolerance_not_met"])


@pytest.mark.parametrize("altitude, warned", [(120000, True), (100000, False)])
def test_altitude_gas(tmp_path, altitude, warned):
    case = {**stream(gas="air"), "freestream": {"altitude": altitude, "mach": 2}}
    message = foretold(tmp_path, case).get("altitude_gas", "")
    assert ("gas_constant: 317.3" in message) == warned


@pytest.mark.parametrize("up, warned", [(None, True), ("z", False), ("y", False)])
def test_lift_axis(tmp_path, up, warned):
    case = stream(
        box(nx=1, ny=1, nz=1), sides={"back": FAR, "front": FAR}, mach=None, velocity=[900, 0, -300]
    )
    assert ("lift_axis" in foretold(tmp_path, {**case, "reference": {"up": up}})) == warned


@pytest.mark.parametrize(
    "viscosity, given, warned", [(10, {}, True), (10, {"temperature": 1}, False), (1e-5, {}, False)]
)
def test_outlet_temperature(tmp_path, viscosity, given, warned):
    time = {"steps": 800, "average_from": 400}
    case = duct(viscosity, reservoir(), outlet(0.5, **given), 2, (6, 2), time, side=wall(3))
    assert ("outlet_temperature" in found(tmp_path, case)) == warned
