"""Calculation reports, as HTML, PDF and Markdown."""
