"""The docs name what the product has, and their examples work."""

import json
import re
import runpy
import shutil

import jsonschema
import pytest
import yaml

from tests.harness.program import CASES, ROOT, call, run


def named_in(page):
    """The words in code spans and headings."""
    return set(
        re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`|^## .*", page.read_text(), re.M)))
    )


def keys_of(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
    if isinstance(schema, (dict, list)):
        for part in schema.values() if isinstance(schema, dict) else schema:
            yield from keys_of(part)


def test_every_case_key_is_described():
    keys = set(keys_of(json.loads(call("schema").stdout)))
    assert len(keys) > 60 and keys - named_in(ROOT / "docs/case-file.md") == set()


def restart_classes(schema, path=()):
    if "x-restart" in schema:
        yield ".".join(path), schema["x-restart"]
    for name, inner in schema.get("properties", {}).items():
        yield from restart_classes(inner, (*path, name))


def test_every_case_key_has_its_restart_class_in_the_docs():
    schema = json.loads(call("schema").stdout)
    page = (ROOT / "docs/checkpoints.md").read_text()
    rows = re.findall(r"^\| ([a-z]+) \| (`.*?) \|", page, re.M)
    documented = {key: kind for kind, keys in rows for key in re.findall(r"`(.*?)`", keys)}
    assert documented == dict(restart_classes(schema))
    for name, section in schema["properties"].items():
        assert name in documented or all(f"{name}.{k}" in documented for k in section["properties"])


def test_the_shipped_schema_is_current_and_fits_the_cases():
    schema = json.loads((ROOT / "share" / "case.schema.json").read_text())
    assert schema == json.loads(call("schema").stdout)
    for path in CASES.glob("*/*.yaml"):
        case = yaml.safe_load(path.read_text())
        jsonschema.validate(case, schema)
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate({**case, "method": {"cfl": 2}}, schema)


def test_every_link_leads_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *CASES.glob("*/*.md")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    ]
    assert len(links) > 30 and [link for link in links if not link.exists()] == []
    for page in pages:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text()):
            text = (page.parent / target if target else page).read_text().lower()
            titles = [re.sub(r"[^\w -]", "", t) for t in re.findall(r"^#+ (.*)", text, re.M)]
            assert anchor in [title.replace(" ", "-") for title in titles], (page.name, anchor)


def test_every_output_name_is_described(tmp_path, small_cylinder):
    results = run(tmp_path, small_cylinder, {"time.steps": 20})
    names = {*results.summary, *results.summary["seconds"], *results.summary["walls"]["cylinder"]}
    names |= {*results.summary["window"], *results.summary["boundaries"]["outer"]}
    for series in ("fields", "particles", "walls"):
        names |= set(results.snapshot(name=series).fields)
    assert "weight" in names and names - named_in(ROOT / "docs/outputs.md") == set()


def test_the_outline_of_the_docs_runs_and_its_outputs_are_described(tmp_path):
    outline = re.search(r"```\n(# A capsule.*?)```", (ROOT / "docs/bodies.md").read_text(), re.S)
    (tmp_path / "capsule.txt").write_text(outline[1])
    wall = {"type": "wall", "temperature": 300}
    case = {
        "mesh": {"body": str(tmp_path / "capsule.txt"), "axisymmetric": True},
        "gas": {"preset": "argon"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": 0.2},
        "boundaries": {"shield": wall, "afterbody": wall},
        "time": {"tolerance": 0.1},
    }
    summary = run(tmp_path, case).summary
    names = {*summary["mesh"], *summary["mesh"]["stages"][0], *summary["walls"]["shield"]}
    assert "mesh_error" in names and names - named_in(ROOT / "docs/outputs.md") == set()


def test_the_first_pages_show_the_shipped_case():
    shipped = yaml.safe_load((CASES / "biconic" / "case.yaml").read_text())
    for page in (ROOT / "README.md", ROOT / "docs/tutorial.md"):
        assert yaml.safe_load(re.search(r"```yaml\n(.*?)```", page.read_text(), re.S)[1]) == shipped


def test_the_shipped_body_is_what_its_script_writes(tmp_path):
    folder = CASES / "biconic"
    runpy.run_path(shutil.copy(folder / "biconic.py", tmp_path))
    assert (tmp_path / "biconic.stl").read_text() == (folder / "biconic.stl").read_text()


def test_every_yaml_example_passes_check(tmp_path):
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    examples = [
        text for page in pages for text in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.S)
    ]
    for geometry in (
        "cases/cylinder/cylinder.geo",
        "cases/biconic/biconic.stl",
        "docs/capsule.geo",
    ):
        shutil.copy(ROOT / geometry, tmp_path)
    assert examples
    for example in examples:
        (tmp_path / "case.yaml").write_text(example)
        assert call("check", tmp_path / "case.yaml").returncode == 0, example
