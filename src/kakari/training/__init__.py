"""A trainer for each model, callable from plain Python. Analysing a sentence imports none of this."""
