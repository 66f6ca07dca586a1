import io
import json
import zipfile

import msgpack
import numpy as np
import pytest
from support import run

from kakari.models.vectors.model import load_vectors


def test_like_words_are_near_in_any_spelling():
    similarity = load_vectors().similarity
    assert similarity("犬", "猫") > 0.6 > 0.2 > similarity("犬", "経済")
    for one, other in ("りんご", "林檎"), ("ＮＨＫ", "nhk"), ("郵送する", "郵送"):
        assert similarity(one, other) == pytest.approx(1)
    assert similarity("彁彁彁", "犬") == 0


def test_the_shipped_vectors_are_those_that_users_have_trained_with():
    assert load_vectors().fingerprint == "9b146339cd4e0064"


def test_vectors_come_out_of_a_spacy_wheel(tmp_path):
    array = io.BytesIO()
    np.save(array, np.array([[1, 0.1, 0], [1, 0, 0.1], [0, 1, 1]], np.float32))
    with zipfile.ZipFile(tmp_path / "model.whl", "w") as wheel:
        wheel.writestr("m/vocab/vectors", array.getvalue())
        wheel.writestr("m/vocab/strings.json", json.dumps(["coffee", "林檎", "apple"]))
        wheel.writestr(
            "m/vocab/key2row", msgpack.packb({8566208034543834098: 0, 9298643765050099303: 1, 3197928453018144401: 2})
        )
    (tmp_path / "raw.txt").write_text("りんごを食べた。")
    assert run("train", "vectors", "model.whl", "raw.txt", "-o", "out", cwd=tmp_path).returncode == 0
    similarity = load_vectors(tmp_path / "out").similarity
    assert similarity("りんご", "apple") > 0.8 > 0 > similarity("りんご", "coffee")

    (tmp_path / "config.toml").write_text("[stages.dependency]\nvectors = 'out'")
    assert "trained with other word vectors" in run("--config", tmp_path / "config.toml", stdin="雨").err
