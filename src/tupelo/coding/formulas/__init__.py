"""Formulas to tables where those are small, and to a few propagators where they are not."""
