"""Annotate one shard of a corpus, in whichever process it has been sent to."""

from dataclasses import dataclass

from kakari.clients.corpus_setup import Setup
from kakari.clients.feed import Feed
from kakari.clients.formats import FORMATS
from kakari.clients.pieces import analysis_header, passage_pieces, placed, request_for
from kakari.corpus.shards import Shard, ShardResult
from kakari.protocol.sentence import Split


@dataclass(frozen=True)
class Annotation:
    setup: Setup
    split: Split
    format_name: str

    def __call__(self, shard: Shard) -> ShardResult:
        header, render = analysis_header(self.setup.stages, self.split), FORMATS[self.format_name].renderer()
        backend = self.setup.backend()
        # Filled beforehand, the feed cuts the same batches in every run, so that even scores are the same.
        feed, parts, complaints = Feed(), list[str | bytes]([FORMATS[self.format_name].preamble()]), []
        for passage in shard.passages:
            for piece in passage_pieces(passage, header, shard.file):
                feed.put(piece)
        while batch := feed.take():
            results = backend.submit(request_for(batch)).result()["results"]
            for sentence in (sentence for pair in zip(batch, results, strict=True) for sentence in placed(*pair)):
                parts.append(render(sentence))
                complaints += [f"{shard.file}:{sentence['line']}: {e['message']}" for e in sentence.get("errors", ())]
        return ShardResult(b"".join(part.encode() if isinstance(part, str) else part for part in parts), complaints)
