"""Continuous beams: second-order analysis, checks along the length, and the search for the lightest."""
