"""report.html, as a browser sees it."""

import html
import os
import re
import subprocess
from pathlib import Path

import numpy as np
from matplotlib.image import imread, imsave
from pytest import approx

from tests.harness.pictures import count_frames, movie_frames
from tests.harness.program import run, running, wait_until
from viz.results import read_table

NAME = "<script>document.title=1</script> & 'x'"


def browse(page, profile, *flags):
    quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    quiet += ["--disable-background-networking", "--disable-component-update"]
    words = [
        "chromium",
        "--headless",
        *quiet,
        f"--user-data-dir={profile}",
        *["--no-sandbox"] * (os.geteuid() == 0),
        *flags,
        page.as_uri(),
    ]
    return subprocess.run(words, capture_output=True, text=True, check=True, timeout=120).stdout


def test_the_report_shows_the_run_and_names_stay_text(tmp_path, small_cylinder):
    mesh = tmp_path / "named.msh"
    mesh.write_text(
        Path(small_cylinder["mesh"]["file"]).read_text().replace('"cylinder"', f'"{NAME}"')
    )
    boundaries = {
        NAME if name == "cylinder" else name: kind
        for name, kind in small_cylinder["boundaries"].items()
    }
    case = {**small_cylinder, "mesh": {"file": str(mesh)}, "boundaries": boundaries}
    folder = run(tmp_path, case, {"time.steps": 110}).folder
    (folder / "frames").mkdir()
    imsave(folder / "frames" / "<b>green_00000100.png", np.full((7, 50, 3), [0, 255, 0], np.uint8))
    wall = run(tmp_path, case, extra=["--restart"], ranks=2).summary["walls"][NAME]
    alone = (folder / "report.html").rename(tmp_path / "alone.html")

    page = browse(alone, tmp_path / "profile", "--dump-dom")
    browse(
        alone,
        tmp_path / "profile",
        "--window-size=1200,2400",
        f"--screenshot={tmp_path / 'page.png'}",
    )
    assert not re.search(r"<script|<b>green|refresh|(src|href)=\"(?!data:)", page)
    assert html.escape(NAME, quote=False) in page and '<b id="status">done</b>' in page
    assert f"{wall['drag_coefficient']:.5g} ± {wall['stderr']['drag_coefficient']:.2g}" in page
    assert page.count('class="dots"') == 3 and page.count('class="line"') == 5
    red, green, blue = imread(tmp_path / "page.png")[:, :, :3].T
    assert (green - red > 0.9).sum() > 100000 and (
        blue - red > 0.3
    ).sum() > 2000  # the frame and the curves


def test_the_report_shows_the_meshes_and_their_error(tmp_path):
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    np.savetxt(tmp_path / "circle.txt", np.column_stack([np.cos(turns), np.sin(turns)]))
    case = {
        "mesh": {"body": str(tmp_path / "circle.txt"), "mirror": "y"},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.2},
        "boundaries": {"body": {"type": "wall", "temperature": 273}},
        "time": {"tolerance": 0.1},
    }
    early = run(tmp_path, case, {"time.steps": 20})
    page = (early.folder / "report.html").read_text()
    assert "No two meshes have been compared" in page and "<small>" not in page

    results = run(tmp_path, case, extra=["--restart"])
    page = browse(results.folder / "report.html", tmp_path / "profile", "--dump-dom")
    wall, mesh = results.summary["walls"]["body"], results.summary["mesh"]
    noise, error = wall["stderr"]["heat"], wall["mesh_error"]["heat"]
    assert f"{wall['heat']:.5g} ± {noise:.2g}<small>mesh ± {error:.2g}</small>" in page
    table = re.search(r'<table id="meshes">.*?</table>', page, re.S)[0]
    rows = re.findall(r"<td>(\d+)</td><td>(\d+)</td>", table)
    assert rows == [(str(s["first_step"]), str(s["cells"])) for s in mesh["stages"]]
    assert len(rows) > 1 and f"{100 * mesh['change']:.2g}%" in table


def test_the_report_refreshes_while_the_run_goes_on(tmp_path, small_cylinder):
    with running(tmp_path, small_cylinder, {"time.steps": 10**9}) as (process, results):
        report = results.folder / "report.html"
        wait_until(report.exists, process)
        first = report.read_text()
        assert 'http-equiv="refresh"' in first and ">running<" in first
        wait_until(lambda: report.read_text() != first, process)


def test_frames_go_in_order_into_movies_and_sliders(tmp_path, small_cylinder):
    case = {**small_cylinder, "time": {"stepping": "local", "steps": 10}}
    folder = run(tmp_path, case).folder
    (folder / "frames").mkdir()
    for name, grey in (("v_2", 20), ("v_5", 50), ("v_10", 100), ("v_2_3", 250)):
        imsave(folder / "frames" / f"{name}.png", np.full((16, 16, 3), grey, np.uint8))
    run(tmp_path, case, {"time": "{stepping: local, tolerance: 0.02}"}, ["--restart"])
    assert 255 * movie_frames(folder / "v.mp4").mean(axis=(1, 2, 3)) == approx([20, 50, 100], abs=3)
    assert count_frames(folder / "v_2.mp4") == 1

    report = folder / "report.html"
    slide = "const s=document.querySelector('input');s.value=1;s.dispatchEvent(new Event('input'))"
    shown = "onload=()=>document.title=document.querySelector('output').value"
    report.write_text(f"{report.read_text()}<script>{slide};{shown}</script>")
    page = browse(report, tmp_path / "profile", "--dump-dom")
    assert 'src="frames/v_5.png"' in page and "<title>step 5</title>" in page
    assert page.count('type="range"') == 1 and page.count('class="goal"') == 1
    uncertainty = read_table(folder / "uncertainty.csv")["uncertainty"]
    assert uncertainty[0] > uncertainty[-1] <= 0.02
