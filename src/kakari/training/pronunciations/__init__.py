"""Build the table of whole words, names and usual readings."""
