"""Work over large bodies of text, shard by shard, on this machine or a cluster."""
