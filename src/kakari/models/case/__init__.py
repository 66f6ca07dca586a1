"""Case frames grown from raw text, and case analysis with them, after Kawahara and Kurohashi."""
