"""Train readings and accents."""
