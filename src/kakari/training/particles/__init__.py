"""Train the particle model."""
