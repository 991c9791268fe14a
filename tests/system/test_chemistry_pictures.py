"""What `chemistry` and `stagnation_line` draw of a real gas."""

import subprocess

import numpy as np
import pytest
from matplotlib.colors import to_rgb

from tests.harness import pictures as see
from tests.harness.paraview import HAS_MPI, PYTHON
from tests.harness.pictures import frame, has_colour, panels, shares
from tests.harness.program import ENVIRONMENT, ROOT, run

pytestmark = pytest.mark.paraview

STEPS, NAMES = 200, ["chemistry", "stagnation_line"]


def make_case(cylinder, gas, **stream):
    return {
        **cylinder,
        "gas": gas,
        "freestream": {"speed": 7500, "temperature": 200, "knudsen": 0.005, **stream},
        "method": {"particles_per_cell": 20, "n_ema": 20},
        "time": {"stepping": "local", "steps": STEPS},
        "output": {"every": STEPS},
    }


def render(folder, *words):
    command = [PYTHON, ROOT / "viz" / "render.py", folder, *words]
    return subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True)


def pictures(folder, case):
    results = run(folder, case)
    done = render(results.folder, *NAMES)
    assert done.returncode == 0, done.stderr
    return results, *(panels(frame(results.folder / "rendered", name, STEPS)) for name in NAMES)


def peaks(chart):
    """The height that each curve reaches, from 0 to 1, to the right of the legend."""
    part = chart[:, chart.shape[1] // 2 :]
    marks = [has_colour(part, to_rgb(f"C{k}"), 0.05) for k in range(10)]
    curves = [mark for mark in marks if mark.sum() > 20]  # crossings blend a few pixels
    return [1 - curve.any(axis=1).argmax() / len(curve) for curve in curves]


def test_air_shows_its_temperatures_and_species(tmp_path, small_cylinder):
    results, maps, charts = pictures(tmp_path, make_case(small_cylinder, {"preset": "air5"}))
    assert len(maps) == 8 and not any(see.is_one_colour(panel) for panel in maps)
    ranges = see.ranges(results.folder / "rendered", "chemistry", STEPS)
    for panel, species, moles in zip(maps[3:], ("N2", "O2", "NO", "N", "O"), (0.79, 0.21, 0, 0, 0)):
        (low, high), _ = ranges[f"mole_fraction_{species}"]
        stream = low + shares(panel[len(panel) // 2, 20], "viridis") * (high - low)
        assert stream == pytest.approx(moles, abs=0.02)
    hottest = [np.nanmax(shares(panel[::2, ::2], "inferno")) for panel in maps[:3]]
    assert hottest[0] > max(hottest[1:])  # so they share a scale
    *_, fractions, temperatures, _ = charts
    translation, *modes = peaks(temperatures)
    assert len(modes) == 2 and 0.1 < min(modes) and max(modes) < translation
    assert len(peaks(fractions)) == 5


@pytest.mark.long
def test_atoms_show_no_internal_temperatures(tmp_path, small_cylinder):
    case = make_case(
        small_cylinder, {"species": ["He", "Ar"]}, speed=2000, composition={"He": 0.5, "Ar": 0.5}
    )
    results, maps, charts = pictures(tmp_path, case)
    assert len(maps) == 3 and [len(peaks(chart)) for chart in charts] == [1, 1, 2, 1, 1]
    done = render(results.folder, "overview", "--options", '{"field": "rotational_temperature"}')
    assert done.returncode == 1 and "this run has no such field" in done.stderr


def test_one_species_shows_no_fractions(tmp_path, small_cylinder):
    _, maps, charts = pictures(tmp_path, make_case(small_cylinder, {"species": ["N2"]}, speed=3000))
    assert len(maps) == 3 and [len(peaks(chart)) for chart in charts] == [1, 1, 3, 1]


def test_a_perfect_gas_is_said_to_have_no_chemistry(tmp_path, small_cylinder):
    _, maps, charts = pictures(tmp_path, make_case(small_cylinder, {"preset": "argon"}, speed=2000))
    assert len(maps) == 1 and see.says_something(maps[0][28:]) and len(charts) == 4


@pytest.mark.long
def test_ranks_draw_in_situ_what_the_files_give(tmp_path, small_cylinder):
    case = make_case(small_cylinder, {"preset": "air5"})
    case["insitu"] = {"every": STEPS, "scripts": NAMES}
    folder = run(tmp_path, case, ranks=2 if HAS_MPI else 1).folder
    assert render(folder, *NAMES).returncode == 0
    for name in NAMES:
        gap = np.abs(frame(folder, name, STEPS) - frame(folder / "rendered", name, STEPS))
        assert (gap.max(axis=2) > 0.02).sum() < 30, name
