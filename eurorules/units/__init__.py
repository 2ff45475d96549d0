"""Quantities as engineers write them, and the dimensions of formulas."""
