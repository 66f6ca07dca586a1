"""Universal Dependencies between words, learned on top of the bunsetsu tree, the cases and functional expressions."""
