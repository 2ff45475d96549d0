"""Writes clauses/examples/own/: `python -m tests.reference.examples`. With `--effort 1` it also seeks new members.

Every expected value comes from the second calculation. The product only helps to choose: a member is kept if it reaches
a branch, or tells a mutant from the rules, where no other does. Values on which the two calculations disagree are
printed, and must be looked into.
"""
