"""The quick part of the verification table."""

import pytest

from tests.verification import __main__ as verify
from tests.verification import known_misses
from tests.verification.checks import CHECKS
from tests.verification.table import PASSING, Check, compare, judge


@pytest.mark.heavy
@pytest.mark.parametrize("check", [c for c in CHECKS if c.quick], ids=lambda check: check.name)
def test_check(tmp_path, check):
    rows = check.run(tmp_path)
    assert rows and not [row for row in rows if judge(check.name, row) not in PASSING]


def made_up(folder, measured, noise):
    yield compare("drag", measured, 1, 0.03, noise)


@pytest.mark.parametrize(
    "name, measured, noise, status",
    [
        ("sound", 1.02, 0, 0),
        ("sound", 1.02, 0.02, 1),
        ("sound", 1.04, 0, 1),
        ("listed", 1.04, 0, 0),
        ("listed", 1.06, 0, 1),
        ("listed", float("nan"), 0, 1),
    ],
)
def test_only_a_known_miss_that_has_not_grown_passes(
    tmp_path, monkeypatch, name, measured, noise, status
):
    monkeypatch.setattr(known_misses, "KNOWN_MISSES", {("listed", "drag"): 0.05})
    check = Check(name, made_up, {"measured": measured, "noise": noise})
    monkeypatch.setattr(verify, "CHECKS", [check])
    monkeypatch.setattr("sys.argv", ["verify", "--jobs", "1", "--output", str(tmp_path)])
    assert verify.main() == status
    assert name in (tmp_path / "table.md").read_text()
    monkeypatch.setattr(verify, "fingerprint", lambda: "another program")
    verify.write_table(tmp_path)
    assert name not in (tmp_path / "table.md").read_text()
