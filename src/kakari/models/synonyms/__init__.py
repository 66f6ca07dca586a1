"""Synonyms mined from sentences that say the same, after Ageishi and Miura."""
