"""Train paraphrase validation."""
