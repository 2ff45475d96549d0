"""Schedules: a table with a row for each member and load case, read, checked and written a block at a time."""
