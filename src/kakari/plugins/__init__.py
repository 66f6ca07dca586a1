"""Stages: how they are declared, found, ordered and run."""
