"""Verdicts, values and traces."""
