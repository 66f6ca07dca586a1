"""Treebanks in KNP format: reading them, and scoring analyses against them."""
