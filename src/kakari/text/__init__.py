"""Text as such, for clients, the daemon and models alike: decoding, splitting and inflection."""
