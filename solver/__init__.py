"""Search and structural analysis. Design formulas stay in the rulebook."""
