"""The ways in: Python clients, the command line and its output formats."""
