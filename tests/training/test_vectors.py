import io
import json
import zipfile

import msgpack
import numpy as np
from support import run

from kakari.models.vectors.model import load_vectors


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
    vectors = load_vectors(tmp_path / "out")
    ringo, apple, coffee = (vectors.matrix[vectors.row(word)] for word in ("りんご", "apple", "coffee"))
    assert ringo @ apple > 0.8 > 0 > ringo @ coffee

    (tmp_path / "config.toml").write_text("[stages.dependency]\nvectors = 'out'")
    assert "trained with other word vectors" in run("--config", tmp_path / "config.toml", stdin="雨").err
