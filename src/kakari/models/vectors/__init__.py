"""The word-similarity model that the parser and the later stages share."""
