"""The `kakari` command."""
