"""A linked rulebook to sympy expressions, and those to numeric code."""
