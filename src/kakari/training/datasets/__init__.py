"""Readers of the data that models are trained and scored on."""
