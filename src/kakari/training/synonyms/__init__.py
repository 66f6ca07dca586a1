"""Mine tables of synonyms."""
