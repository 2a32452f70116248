"""The tuned engine, which `algorithm="auto"` runs. Start at `solver`."""
