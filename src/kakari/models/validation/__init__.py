"""Find ill-formed verb-case-noun triples, after Fujita, Inui and Matsumoto."""
