"""Predict which case particle belongs after a noun, from the rest of its sentence."""
