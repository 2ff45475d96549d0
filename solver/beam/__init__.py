"""Continuous beams: second-order analysis, checks along the length, and the search for the lightest."""

from .run import check, optimise

__all__ = ["check", "optimise"]
