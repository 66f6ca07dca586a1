import pytest

from kakari.protocol.errors import InputError
from kakari.training.parser.cache import open_cache


def test_a_later_run_makes_only_what_is_missing(tmp_path):
    asked = []

    def make(texts):
        asked.append(texts)
        return [text.encode() for text in texts]

    for maker, texts in ("one", ["a", "b", "a"]), ("one", ["c", "b"]), ("other", ["a"]):
        with open_cache(tmp_path / "cache") as cache:
            assert cache.get(maker, texts, make) == [text.encode() for text in texts]
    assert asked == [["a", "b"], ["c"], ["a"]]


def test_another_kind_of_file_is_refused_and_kept(tmp_path):
    (tmp_path / "notes").write_text("These are notes, and no database. " * 9)
    with pytest.raises(InputError, match="cannot serve as a cache"), open_cache(tmp_path / "notes"):
        pass
    assert (tmp_path / "notes").read_text().startswith("These are notes")
