"""The hunt: generated cases, checked against what must hold anyway. See docs/hunt.md."""
