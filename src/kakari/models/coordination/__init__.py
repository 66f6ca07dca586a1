"""Coordination, after Okuma, Shimbo, Hara and Matsumoto: alignment in an edit graph with a bypass."""
