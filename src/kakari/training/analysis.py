"""Analyse text for trainers and evaluations, through the pipeline that users run."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path

from kakari.corpus.progress import note
from kakari.models.grammar.links import Link
from kakari.models.grammar.phrases import Phrase
from kakari.models.parser.scores import ParseScores
from kakari.plugins.builtin import coordination, dependency, functional, morphology, views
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
        scores = views.parse_scores(sentence)
        assert scores is not None, "the built-in parser always leaves its scores"
        self.scores: ParseScores = scores
        self.bunsetsu: list[Bunsetsu] = sentence["bunsetsu"]
        self.phrases: list[Phrase] = views.phrases(sentence)
        self.links: dict[int, list[Link]] = views.links(sentence)  # each predicate's candidate arguments

    @cached_property
    def confidence(self) -> list[float]:
        """The parser's probability of each bunsetsu's head."""
        return self.scores.confidence([unit["head"] for unit in self.bunsetsu])


class Analysis:
    """The built-in stages as far as the tree. Neither plugins nor settings take part, so a command can be repeated."""

    def __init__(self, parser: Path | None = None, vectors: Path | None = None, *, coordinates: bool = False) -> None:
        """`vectors` are the parser's. With `coordinates`, the coordination stage revises the parser's tree."""
        plugins = [morphology, functional, dependency, *([coordination] if coordinates else [])]
        offers = [Offer(stage, stage.name, "kakari") for plugin in plugins for stage in plugin.kakari_stages()]
        settings = {key: str(folder) for key, folder in {"model": parser, "vectors": vectors}.items() if folder}
        self._pipeline = Pipeline(Registry(offers), {"dependency": settings}, Path(), note)
        self._pipeline.load(offers)
        self.parser_fingerprint = self._pipeline.models["parser"]

    def parse(self, texts: Sequence[str]) -> Iterator[Parsed]:
        """Each text as one sentence. One too long to analyse has no bunsetsu, and so teaches nothing."""
        drafts = (whole_text(text if len(text) <= MAX_SENTENCE_CHARACTERS else "") for text in texts)
        for batch in batches(drafts):
            for sentence in self._pipeline.annotate(Work("analyze", None, batch)):
                for error in sentence.get("errors", ()):
                    place = f"{error['stage']} failed on {sentence['text'][:40]!r}"
                    raise KakariError(error["code"], f"{place}: {error['message']}")
                yield Parsed(sentence)


def batches(drafts: Iterable[Draft]) -> Iterator[list[Draft]]:
    remaining = iter(drafts)
    while batch := list(islice(remaining, _BATCH_SENTENCES)):
        yield batch
