"""Grow case frames from raw text."""
