"""What every model is built from: arrays, look-up, hashing, the linear scorer and the model folder."""
