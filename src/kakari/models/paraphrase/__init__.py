"""Paraphrases that pass validation."""
