"""The `entities` layer, as the formats read it."""

from typing import get_args

from kakari.protocol import Entity, Sentence
from kakari.protocol.sentence import EntityType


def has_entities(sentence: Sentence) -> bool:
    """Whether it has the layer, laid out as ours is: a plugin may have one of the same name."""
    layer = sentence.get("entities")
    return isinstance(layer, list) and all(map(_is_entity, layer))


def entities_of(sentence: Sentence) -> list[Entity]:
    return sentence["entities"] if has_entities(sentence) else []


def _is_entity(item: object) -> bool:
    return (
        isinstance(item, dict) and item.keys() == Entity.__annotations__.keys() and item["type"] in get_args(EntityType)
    )


def bio_tags(sentence: Sentence) -> list[str]:
    """For each token: B-PERSON where an entity begins, I-PERSON inside it, and O outside any."""
    tags: dict[int, str] = {}
    for entity in entities_of(sentence):
        kind = entity["type"].upper()
        tags |= dict.fromkeys(range(entity["start"], entity["end"]), f"I-{kind}") | {entity["start"]: f"B-{kind}"}
    return [tags.get(token["start"], "O") for token in sentence.get("tokens", [])]
