"""The .ipuz format, which is JSON."""
