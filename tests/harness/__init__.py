"""What the system tests, the verification and the benchmarks share."""
