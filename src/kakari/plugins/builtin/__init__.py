"""The built-in stages: thin adapters, which import their model only when they load."""
