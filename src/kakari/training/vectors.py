"""Compress the chiVe vectors in a spaCy package, and key them by the lemmas that our tokens have."""

import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import msgpack
import numpy as np

from kakari.corpus.progress import progress
from kakari.models.core.arrays import Array, unit_rows
from kakari.models.core.lookup import StringIndex
from kakari.models.core.store import Provenance
from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.vectors.model import FORMAT, lookup_key
from kakari.protocol.errors import InputError
from kakari.training.datasets.raw_text import sample_sentences
from kakari.training.provenance import UNRECORDED

DIMENSIONS = 128
_SENTENCES_PER_FILE = 20_000
_HIRAGANA = re.compile("[ぁ-ゖ]+")


def train_vectors(
    package: Path, raw: Sequence[Path], output: Path, *, seed: int = 1, provenance: Provenance = UNRECORDED
) -> None:
    """`package` is a spaCy model's wheel. A sample of the `raw` text shows which spellings are one word."""
    FORMAT.check_destination(output)
    vectors, rows = _read_spacy_package(package)
    rows |= _spelling_variants(rows, progress(sample_sentences(raw, _SENTENCES_PER_FILE, seed), "reading"))
    words = StringIndex.build(rows)
    arrays = {
        "vectors": np.vstack([np.zeros((1, DIMENSIONS), np.int8), _compress(vectors)]),
        "words": words.array,
        "rows": np.array([rows[word] + 1 for word in words.strings()], np.min_scalar_type(len(vectors))),
    }
    FORMAT.save(output, arrays, {}, replace(provenance, seed=seed))


def _read_spacy_package(package: Path) -> tuple[Array, dict[str, int]]:
    try:
        with zipfile.ZipFile(package) as wheel:
            files = {name.rpartition("/vocab/")[2]: wheel.read(name) for name in wheel.namelist() if "/vocab/" in name}
        vectors = np.load(io.BytesIO(files["vectors"]))
        row_of_hash = msgpack.unpackb(files["key2row"], strict_map_key=False)
        hashed = ((row_of_hash.get(_spacy_hash(word)), word) for word in json.loads(files["strings.json"]))
    except (OSError, zipfile.BadZipFile, KeyError, ValueError) as error:
        raise InputError(f"{package}: not the wheel of a spaCy model with vectors ({error})") from error
    # Rows are in order of frequency: where two words share a key, the commoner is written last.
    found = sorted(((row, word) for row, word in hashed if row is not None), reverse=True)
    return vectors, {lookup_key(word): row for row, word in found}


def _spacy_hash(word: str) -> int:
    """MurmurHash64A with seed 1, so that reading the package needs no spaCy."""

    def multiply(value: int) -> int:
        return value * 0xC6A4A7935BD1E995 % 2**64

    def fold(value: int) -> int:
        return value ^ (value >> 47)

    data = word.encode(errors="replace")
    state = 1 ^ multiply(len(data))
    for start in range(0, len(data), 8):
        block = int.from_bytes(data[start : start + 8], "little")
        is_whole = start + 8 <= len(data)
        state = multiply(state ^ (multiply(fold(multiply(block))) if is_whole else block))
    return fold(multiply(fold(state)))


def _spelling_variants(rows: dict[str, int], sentences: Iterable[str]) -> dict[str, int]:
    """chiVe knows 為る and 林檎; text says する and りんご."""
    tokenizer = shared_tokenizer()
    seen = Counter(
        (e.lemma, e.headword)
        for text in sentences
        for _, _, e in tokenizer.entries(text)
        if e.lemma and e.headword and "固有名詞" not in e.pos
    )
    variants: dict[str, int] = {}
    for (lemma, lexeme), _ in seen.most_common():
        key, row = lookup_key(lemma), rows.get(lookup_key(lexeme))
        if row is not None and (key not in rows or _HIRAGANA.fullmatch(key)):
            variants.setdefault(key, row)
    return variants


def _compress(vectors: Array) -> Array:
    """(words, `DIMENSIONS`) bytes: the principal components, each row scaled to fill the range."""
    centred = unit_rows(vectors) - unit_rows(vectors).mean(axis=0)
    axes = np.linalg.svd(centred, full_matrices=False)[2][:DIMENSIONS]
    reduced = np.pad(centred @ axes.T, [(0, 0), (0, DIMENSIONS - len(axes))])
    scale = 127 / np.maximum(np.abs(reduced).max(axis=1, keepdims=True), 1e-9)
    compressed: Array = np.round(reduced * scale).astype(np.int8)
    return compressed
