"""Solve, enumerate and count. `api` has the calls, and `run` hands each to a subpackage."""
