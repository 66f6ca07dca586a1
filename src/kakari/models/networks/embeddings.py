"""A network's embeddings are most of its size, so they are stored as bytes, with a scale for each row."""

from collections.abc import Mapping

import numpy as np

from kakari.models.core.arrays import Array


def quantised(arrays: Mapping[str, Array]) -> dict[str, Array]:
    embedding = arrays["embedding"].astype(np.float32)
    scales = np.maximum(np.abs(embedding).max(axis=1) / 127, 1e-4).astype(np.float16)
    steps = np.round(embedding / scales[:, None]).clip(-127, 127).astype(np.int8)
    return {**arrays, "embedding": steps, "embedding_scales": scales}


def dequantised(arrays: Mapping[str, Array]) -> dict[str, Array]:
    """Format 1 of the parser has no scales, and comes back as it is."""
    floats = dict(arrays)
    if "embedding_scales" in floats:
        floats["embedding"] = floats["embedding"] * floats.pop("embedding_scales")[:, None].astype(np.float32)
    return floats
