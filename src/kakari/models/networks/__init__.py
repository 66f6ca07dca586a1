"""What the networks that read tokens share: their input, the LSTM, and the layers up to each token's state."""
