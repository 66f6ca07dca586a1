"""Train the `entities` stage on the named-entity tags of KNP-format treebanks."""
