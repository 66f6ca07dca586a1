import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import cast

import click

from kakari.clients.cli import options
from kakari.clients.cli.backend import choose_backend
from kakari.clients.cli.streams import Streams, filtering
from kakari.clients.formats.data import as_msgpack, result_as_json
from kakari.clients.formats.notes import corrections, marked_corrections
from kakari.clients.formats.terminal import visible
from kakari.clients.pieces import Piece, validation_piece
from kakari.clients.streaming import stream_answers
from kakari.protocol import Validation
from kakari.protocol.messages import Message
from kakari.text.documents.pairs import Pair, read_plain, read_table
from kakari.text.documents.passages import Source


def _as_lines(validation: Validation, text: str) -> str:
    lines = [validation["verdict"] + ("" if validation["score"] is None else f" {validation['score']:.2f}")]
    if corrections(validation):
        lines[0] += visible(f"  {''.join(marked_corrections(text, validation))}")
    for triple in validation["triples"]:
        advice = f" → {triple['suggestion']}" if triple["suggestion"] else ""
        lines.append(visible(f"  {triple['score']:.2f} {triple['noun']} {triple['case']} {triple['verb']}{advice}"))
    return "\n".join(lines) + "\n"


_FORMATS: dict[str, Callable[[Validation, str], str | bytes]] = {
    "json": lambda validation, _: result_as_json(validation),
    "msgpack": lambda validation, _: as_msgpack(validation),
    "tree": _as_lines,
}


@click.command("validate")
@click.argument("files", type=click.Path(readable=False, allow_dash=True), nargs=-1)
@click.option("--format", "format_name", type=options.Name("format", _FORMATS), help="tree on a terminal, else json.")
@click.option(
    "--input",
    "input_name",
    type=options.Name("input", ["text", "tsv", "csv"]),
    help="tsv and csv are a spreadsheet's, with quotes and perhaps a header; text by default.",
)
@options.encoding_option
@options.connect_option
@options.local_option
@options.config_option
def command(
    files: tuple[str, ...],
    format_name: str | None,
    input_name: str | None,
    encoding: str | None,
    connect: tuple[str, ...],
    local: bool,
    config: Path | None,
) -> None:
    """Judge lines of `sentence` or `source<TAB>paraphrase`.

    \b
      printf '電車に乗る。\\t電車を乗る。\\n' | kakari validate
      kakari validate pairs.csv --input csv
    """
    render = _FORMATS[format_name or ("tree" if sys.stdout.isatty() else "json")]
    with filtering(files, encoding) as streams, closing(choose_backend(connect, local, config)) as backend:
        for answers in stream_answers(backend, _pieces(streams, input_name)):
            streams.write(render(validation, cast(Message, piece.item)["paraphrase"]) for piece, validation in answers)
            for piece, validation in answers:
                streams.report_errors(validation, piece.place)


def _pieces(streams: Streams, input_name: str | None) -> Iterator[Piece]:
    def read(lines: Iterator[str], name: str) -> Iterator[Pair]:
        source = Source(name, enumerate(lines, 1), "", "line", streams.complain)
        if input_name in ("csv", "tsv"):
            return read_table(source, input_name)
        return read_plain(source, None if input_name else partial(streams.advise, name))

    for (line, source, paraphrase), file in streams.read(read):
        yield validation_piece(paraphrase, source, {"line": line} | ({"file": file} if file else {}))
