"""Each notion of the language, once."""
