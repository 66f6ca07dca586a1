"""The algorithms, their training and the shipped weights. Nothing here knows a socket or a plugin."""
