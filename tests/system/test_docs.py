"""The docs name what the product has, and their examples work."""

import re
import shutil

from tests.harness.program import CASES, ROOT, call, run


def named_in(page):
    """The words in code spans and headings."""
    return set(
        re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`|^## .*", page.read_text(), re.M)))
    )


def test_every_case_key_is_described():
    keys = set(re.findall(r'\{"([a-z_]+)", KEY_', (ROOT / "src/case/keys.c").read_text()))
    assert len(keys) > 40 and keys - named_in(ROOT / "docs/case-file.md") == set()


def test_every_output_name_is_described(tmp_path, small_cylinder):
    results = run(tmp_path, small_cylinder, {"time.steps": 20})
    names = {*results.summary, *results.summary["seconds"], *results.summary["walls"]["cylinder"]}
    for series in ("fields", "particles", "walls"):
        names |= set(results.snapshot(name=series).fields)
    assert "weight" in names and names - named_in(ROOT / "docs/outputs.md") == set()


def test_every_yaml_example_passes_check(tmp_path):
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    examples = [
        text for page in pages for text in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.S)
    ]
    shutil.copy(CASES / "cylinder" / "cylinder.geo", tmp_path)
    assert examples
    for example in examples:
        (tmp_path / "case.yaml").write_text(example)
        assert call("check", tmp_path / "case.yaml").returncode == 0, example
