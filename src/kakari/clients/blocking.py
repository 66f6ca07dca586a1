"""The methods that `Client` and `Analyzer` share."""

import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import Self

from kakari.clients.pieces import analysis_header, request_for, several, text_pieces, validation_piece
from kakari.clients.streaming import Backend, TextAssembler, stream_answers
from kakari.protocol.sentence import Sentence, Split, Validation


class BlockingClient:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        weakref.finalize(self, backend.close)

    def analyze(self, text: str, stages: Sequence[str] | None = None, split: Split = "auto") -> list[Sentence]:
        """The sentences of `text`, with the layers of `stages` and of what those need."""
        piece = next(text_pieces(text, analysis_header(stages, split), {}))
        if not piece.is_last:
            return next(self.stream([text], stages, split))
        sentences: list[Sentence] = self._backend.submit(request_for([piece])).result()["results"][0]
        return sentences

    def stream(
        self, texts: Iterable[str], stages: Sequence[str] | None = None, split: Split = "auto"
    ) -> Iterator[list[Sentence]]:
        """One list of sentences for each text, lazily and in order. Another thread reads `texts`."""
        header, assembler = analysis_header(stages, split), TextAssembler()
        pieces = (piece for text in several(texts) for piece in text_pieces(text, header, {}))
        for answers in stream_answers(self._backend, pieces):
            yield from assembler.add(answers)

    def validate(self, paraphrase: str, source: str | None = None) -> Validation:
        """Judge one sentence; with its `source`, only what changed."""
        request = request_for([validation_piece(paraphrase, source, {})])
        validation: Validation = self._backend.submit(request).result()["results"][0]
        return validation

    def close(self) -> None:
        self._backend.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
