"""Analyse text for trainers and evaluations, through the pipeline that users run."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from kakari.corpus.progress import note
from kakari.models.case.linking import Linked
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.loading import OpenEncoder, load_encoder, load_parser
from kakari.models.parser.scores import ParseScores
from kakari.models.vectors.model import load_vectors
from kakari.plugins.builtin import case, coordination, dependency, functional, morphology, views
from kakari.plugins.discovery import Offer
from kakari.plugins.pipeline import Pipeline
from kakari.plugins.registry import Registry
from kakari.plugins.work import Draft, Work, whole_text
from kakari.protocol import Bunsetsu
from kakari.protocol.errors import KakariError
from kakari.protocol.limits import MAX_SENTENCE_CHARACTERS

_BATCH_SENTENCES = 128


class Parsed:
    """A parsed sentence, as the stages after the parser see it."""

    def __init__(self, sentence: Draft) -> None:
        self._sentence, self._scores = sentence, views.parse_scores(sentence)
        self.bunsetsu: list[Bunsetsu] = sentence["bunsetsu"]
        self.phrases: list[Phrase] = views.phrases(sentence)
        self.links: dict[int, list[Link]] = views.links(sentence)  # each predicate's candidate arguments

    @property
    def scores(self) -> ParseScores:
        assert self._scores is not None, "a sentence without bunsetsu has nothing to score"
        return self._scores

    @property
    def linked(self) -> Linked:
        return views.linked(self._sentence)

    @cached_property
    def confidence(self) -> list[float]:
        """The parser's probability of each bunsetsu's head."""
        return self.scores.confidence([unit["head"] for unit in self.bunsetsu])


class Analysis:
    """The built-in stages as far as the tree or its cases: no plugin and no setting, so a command can be repeated."""

    def __init__(
        self,
        parser: Path | None = None,
        vectors: Path | None = None,
        *,
        coordinates: bool = False,
        finds_cases: bool = False,
        open_encoder: OpenEncoder = load_encoder,
    ) -> None:
        """`vectors` are the parser's. With `coordinates`, the coordination stage revises the parser's tree."""
        loaded = load_parser(load_vectors(vectors), parser, open_encoder=open_encoder)
        self.parser_fingerprint = loaded.fingerprint
        plugins = [morphology, functional, *([coordination] if coordinates or finds_cases else [])]
        plugins += [case] if finds_cases else []
        stages = [stage for plugin in plugins for stage in plugin.kakari_stages()]
        stages += [replace(stage, load=lambda _: dependency.annotator(loaded)) for stage in dependency.kakari_stages()]
        offers = [Offer(stage, stage.name, "kakari") for stage in stages]
        self._pipeline = Pipeline(Registry(offers), {}, Path(), note)
        self._pipeline.load(offers)

    def parse(self, texts: Sequence[str]) -> Iterator[Parsed]:
        return map(Parsed, self.annotate(texts))

    def annotate(self, texts: Sequence[str]) -> Iterator[Draft]:
        """Each text as one sentence. One too long to analyse has no bunsetsu, and so teaches nothing."""
        drafts = (whole_text(text if len(text) <= MAX_SENTENCE_CHARACTERS else "") for text in texts)
        for batch in batches(drafts):
            for sentence in self._pipeline.annotate(Work("analyze", None, batch)):
                for error in sentence.get("errors", ()):
                    place = f"{error['stage']} failed on {sentence['text'][:40]!r}"
                    raise KakariError(error["code"], f"{place}: {error['message']}")
                yield sentence


def batches(drafts: Iterable[Draft]) -> Iterator[list[Draft]]:
    remaining = iter(drafts)
    while batch := list(islice(remaining, _BATCH_SENTENCES)):
        yield batch
