"""What every model is built from: arrays, look-up, hashing and the model folder."""
