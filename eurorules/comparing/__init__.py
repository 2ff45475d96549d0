"""One member under several rulebooks, and the rules in which those differ."""
