"""The quick part of the verification table."""

import pytest

from tests.verification.checks import CHECKS


@pytest.mark.heavy
@pytest.mark.parametrize("check", [c for c in CHECKS if c.quick], ids=lambda check: check.name)
def test_check(tmp_path, check):
    rows = check.run(tmp_path)
    assert rows and not [row for row in rows if row.verdict == "MISS"]
