"""Inputs in, numbers out: for one member and for arrays."""
