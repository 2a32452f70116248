"""Counting by components, into a number (`portfolio`) or a circuit (`circuit`)."""
