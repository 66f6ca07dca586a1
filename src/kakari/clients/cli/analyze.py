import gc
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.cli.backend import choose_backend
from kakari.clients.cli.streams import filtering
from kakari.clients.formats import FORMATS
from kakari.clients.pieces import analysis_header, passage_pieces, placed
from kakari.clients.streaming import Answers, stream_answers
from kakari.protocol.sentence import Split

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # more than a batch of results has, so that most are freed unexamined


@click.command("analyze")
@click.argument("files", type=click.Path(readable=False, allow_dash=True), nargs=-1)
@options.stages_option
@options.split_option
@options.input_option
@options.field_option
@click.option("--format", "format_name", type=options.Name("format", FORMATS), help="tree on a terminal, else json.")
@options.encoding_option
@options.connect_option
@options.local_option
@options.config_option
@options.user_dictionary_option
def command(
    files: tuple[str, ...],
    stages: list[str] | None,
    split: Split,
    input_name: str | None,
    field: str | None,
    format_name: str | None,
    encoding: str | None,
    connect: tuple[str, ...],
    local: bool,
    config: Path | None,
    user_dictionary: Path | None,
) -> None:
    """Analyse FILES, or standard input.

    \b
      echo 象は鼻が長い。 | kakari
      kakari corpus.ja --split line --stages dependency > corpus.jsonl
      kakari page.html --input html --format kana
      kakari reviews.csv --input csv --field comment
    """
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    output_format = FORMATS[format_name or ("tree" if sys.stdout.isatty() else "json")]
    render, header = output_format.renderer(), analysis_header(*output_format.needs(stages, split))
    how = options.chosen_input(input_name, field, header["split"])
    wants_progress = sys.stderr.isatty() and not sys.stdout.isatty()
    with (
        filtering(files, encoding) as streams,
        closing(choose_backend(connect, local, config, user_dictionary)) as backend,
    ):
        streams.write([output_format.preamble()])
        passages = streams.read(partial(streams.passages, how))
        pieces = (piece for passage, file in passages for piece in passage_pieces(passage, header, file))
        batches = stream_answers(backend, pieces)
        for answers in _with_progress(batches) if wants_progress else batches:
            sentences = [sentence for piece, found in answers for sentence in placed(piece, found)]
            streams.write(map(render, sentences))
            for sentence in sentences:
                if "errors" in sentence:
                    streams.report_errors(dict(sentence), dict(sentence))


def _with_progress(batches: Iterable[Answers]) -> Iterator[Answers]:
    from tqdm import tqdm

    with tqdm(unit=" sentences", unit_scale=True, delay=2, leave=False) as bar:
        for answers in batches:
            yield answers
            bar.update(sum(len(sentences) for _, sentences in answers))
