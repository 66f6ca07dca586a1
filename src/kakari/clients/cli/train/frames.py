from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train import raw as raw_options
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.corpus.progress import note
from kakari.models.case.dictionary import FORMAT, FrameDictionary
from kakari.models.core.store import StoredModel
from kakari.models.parsed import parse_unseen
from kakari.models.vectors.model import load_vectors
from kakari.models.vectors.thesaurus import thesaurus_of
from kakari.training.datasets.knp import read_treebanks
from kakari.training.frames.train import build_dictionary, fit_weights
from kakari.training.observations import count_structures


@click.command("frames")
@click.argument("raw", type=EXISTING, nargs=-1, required=True)
@click.option("--first-order", is_flag=True, help="Stop before ガ2, outer relations and interchangeable cases.")
@click.option("--treebank", "treebanks", type=EXISTING, multiple=True, help="Refit the frames' weight with the parser.")
@raw_options.weight_option
@raw_options.fold_parser_option
@raw_options.raw_text_options
@vectors_option
@trainer_options
def command(
    raw: tuple[Path, ...],
    first_order: bool,
    treebanks: tuple[Path, ...],
    vectors: Path | None,
    output: Path,
    **_: object,
) -> None:
    """Grow a case-frame dictionary from RAW text (plain, gz or xz).

    \b
      kakari train frames news/*.txt.gz --work parses -o my-frames
    """
    provenance, golds = begin(FORMAT), list(read_treebanks(treebanks))
    with raw_options.raw_text(raw) as (text, workers):
        arrays, config = build_dictionary(count_structures(text, workers), vectors, first_order, workers)
    dictionary = FrameDictionary(StoredModel(output, config, arrays, ""), thesaurus_of(load_vectors(vectors)))
    note(f"{len(dictionary.predicates)} predicates have {arrays['slots']['is_closest'].sum()} frames")
    if golds:
        weights = fit_weights(dictionary, parse_unseen(golds, raw_options.treebank_parsers()))
    else:
        weights = FORMAT.open().arrays["weights"]
    FORMAT.save(output, {**arrays, "weights": weights}, config, provenance)
