"""Train the `ud` stage on a UD Japanese treebank."""
