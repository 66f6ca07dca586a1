"""A scorer for every published figure."""
