import pytest

from kakari import KakariError, Stage
from kakari.plugins.discovery import Offer
from kakari.plugins.registry import Registry


def offer(name, requires="", provides="", revises="", package="extra"):
    stage = Stage(name=name, requires=requires.split(), provides=provides.split(), revises=revises.split(), load=print)
    return Offer(stage, f"{name}-plugin", package)


def names(plan):
    return [offer.stage.name for offer in plan]


WORDS, TREE = offer("words", "text", "tokens", package="kakari"), offer("tree", "tokens", "bunsetsu", package="kakari")


def test_order_follows_layers_and_revisers_come_before_readers():
    registry = Registry([offer("reader", "bunsetsu", "notes"), offer("mender", revises="bunsetsu"), TREE, WORDS])
    assert names(registry.plan(["reader", "mender"])) == ["words", "tree", "mender", "reader"]
    assert names(registry.plan(["reader"])) == ["words", "tree", "reader"]
    assert names(registry.plan(None)) == ["words", "tree"]


@pytest.mark.parametrize("name", ["tree", "better"])
def test_a_plugin_takes_the_place_of_a_disabled_built_in(name):
    replacement = offer(name, "tokens", "bunsetsu")
    registry = Registry([WORDS, TREE, replacement], disable=["tree"])
    assert registry.plan(None) == registry.plan(["tree"]) == [WORDS, replacement]


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ([offer("a", "y", "x"), offer("b", "x", "y")], "cycle.*a-plugin.*b-plugin"),
        ([offer("a", "token", "x")], "a-plugin.*'token'. Did you mean 'tokens'"),
        ([offer("a", "", "tokens")], "a-plugin.*words-plugin.*both provide 'tokens'"),
        ([offer("words", "", "x")], "words-plugin.*same name"),
        ([offer("a", "", "text")], "a-plugin.*cannot provide 'text'"),
    ],
)
def test_a_broken_graph_names_the_plugin(extra, words):
    with pytest.raises(KakariError, match=words):
        Registry([WORDS, *extra])


def test_an_unknown_stage_or_layer_is_refused():
    with pytest.raises(KakariError, match="Did you mean 'tree'") as by_name:
        Registry([WORDS, TREE]).plan(["tre"])
    with pytest.raises(KakariError, match="validation") as by_layer:
        Registry([WORDS]).plan_for_layer("validation")
    assert by_name.value.code == by_layer.value.code == "unknown_stage"


def test_a_bare_string_is_no_list_of_layers():
    with pytest.raises(TypeError, match="list of strings"):
        Stage(name="a", requires="tokens", load=print)


ENTITIES = offer("entities", "bunsetsu", "entities", package="kakari")


@pytest.mark.parametrize(("name", "layer"), [("entities", "entities"), ("ner", "entities"), ("entities", "names")])
def test_a_plugin_keeps_a_name_that_a_later_built_in_took(name, layer):
    plugin = offer(name, "tokens", layer)
    registry = Registry([WORDS, TREE, ENTITIES, plugin])
    assert (registry.plan([name]), registry.plan(None)) == ([WORDS, plugin], [WORDS, TREE])


def test_settings_need_not_disable_a_later_built_in_along_with_what_it_needs():
    assert Registry([WORDS, TREE, ENTITIES], disable=["tree"]).offers == [WORDS]
    assert Registry([WORDS, TREE, ENTITIES]).plan(["entities"]) == [WORDS, TREE, ENTITIES]
