"""Evidence that rules are right: worked examples, proofs, properties, coverage and mutation."""
