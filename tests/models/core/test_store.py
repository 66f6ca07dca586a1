import json

import numpy as np
import pytest

from kakari import KakariError
from kakari.models.core.store import SHIPPED, ModelFormat, Provenance

FORMAT = ModelFormat("toy", 1)


@pytest.fixture
def model(tmp_path):
    FORMAT.save(tmp_path, {"weights": np.arange(6.0)}, {"size": 6}, Provenance("kakari train toy", 3))
    return tmp_path


def edit_manifest(folder, **changes):
    path = folder / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def test_those_who_open_a_model_share_it(model):
    assert FORMAT.open(model) is FORMAT.open(model / ".." / model.name)


def test_a_mapped_model_outlives_its_replacement(model):
    old = FORMAT.open(model)
    FORMAT.save(model, {"weights": np.zeros(1)}, {}, Provenance())
    assert (old.arrays["weights"].sum(), old.config) == (15, {"size": 6})
    assert FORMAT.open(model).fingerprint != old.fingerprint


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda folder: (folder / "weights.npy").write_bytes(b"cut"), "weights.npy: damaged"),
        (lambda folder: (folder / "weights.npy").unlink(), "weights.npy: No such file"),
        (lambda folder: (folder / "manifest.json").write_text("[]"), "manifest.json: damaged"),
        (lambda folder: edit_manifest(folder, config={}), "manifest.json: damaged"),
        (lambda folder: edit_manifest(folder, format=2), "manifest.json: format 2 is newer"),
        (lambda folder: edit_manifest(folder, kind="parser"), "manifest.json: a parser model"),
    ],
)
def test_a_refusal_names_the_file(model, damage, words):
    damage(model)
    with pytest.raises(KakariError, match=words):
        FORMAT.open(model)


def test_one_kind_of_model_does_not_overwrite_another(model):
    with pytest.raises(KakariError, match="not overwriting"):
        ModelFormat("other", 1).save(model, {}, {}, Provenance())


def test_shipped_models_are_small_and_state_their_terms():
    assert sum(path.stat().st_size for path in SHIPPED.rglob("*")) < 80e6
    for path in SHIPPED.glob("*/manifest.json"):
        manifest = json.loads(path.read_text())
        assert manifest["command"].startswith(("kakari train", "python recipes/"))
        assert {source["licence"] == "not stated" for source in manifest["data"]} == {False}
