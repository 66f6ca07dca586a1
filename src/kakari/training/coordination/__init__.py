"""Train the coordination model."""
