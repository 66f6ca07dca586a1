"""The server: a broker that owns the socket, and workers forked from a template that holds the models."""
