import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kakari.models.morphology.tokenizer import shared_tokenizer
from kakari.models.particles.chunks import PARTICLE, chunk, particle_places, syntax_of
from kakari.models.particles.model import FORMAT, ParticleModel
from kakari.models.vectors.model import load_vectors

PIECES = "が を に で と から は 、 「 本 参考 勉強 する 遊び 読んで いる 静か 彁".split()


@pytest.fixture(scope="module")
def model():
    return ParticleModel(FORMAT.open(), load_vectors())


def words(text):
    return shared_tokenizer().analyse(text)[0].lexemes


def test_a_chunk_has_a_head_with_its_modifiers_endings_and_particle():
    sentence = words("参考資料などを確認していますが、遊びに行く")
    chunks = chunk(syntax_of(sentence), np.array([len(sentence)]))
    spelt = [""] * chunks.sizes[0]
    for word, owner, role in zip(sentence, chunks.owners, chunks.roles, strict=True):
        spelt[owner] += ["[{}]", "({})", "{}", "<{}>"][role].format(word.surface)
    assert spelt == ["(参考)[資料]など<を>", "[確認]していますが、", "[遊び]<に>", "[行く]"]


@given(st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join), min_size=1, max_size=4))
def test_any_words_get_the_same_probabilities_alone_and_together(model, texts):
    sentences = list(map(words, texts))
    alone = [model.predict([sentence]) for sentence in sentences]
    assert model.predict(sentences)[2] == pytest.approx(np.vstack([found for *_, found in alone]), abs=1e-4)
    for sentence, (places, _, _) in zip(sentences, alone, strict=True):
        assert set(places) <= set(particle_places(sentence))


def test_the_prediction_has_not_seen_the_particle(model):
    first, second = (model.predict([words(f"兄が駅{particle}着いた。")])[2] for particle in "にを")
    assert first[1] == pytest.approx(second[1], abs=1e-5)
    assert first[0] != pytest.approx(second[0], abs=1e-3)  # but its sibling has


def test_only_the_particles_asked_about_are_checked(model):
    sentence = words("兄が駅を着いた。")
    assert chunk(syntax_of(sentence), np.array([len(sentence)])).roles[[1, 3]].tolist() == [PARTICLE] * 2
    nothing, one = model.check([sentence, sentence], [set(), {3}])
    assert (nothing, {place: check.better for place, check in one.items()}) == ({}, {3: "に"})
