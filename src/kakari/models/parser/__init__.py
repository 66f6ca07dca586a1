"""Bunsetsu and their dependency tree, from a small network that runs in numpy."""
