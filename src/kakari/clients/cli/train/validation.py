from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train import raw as raw_options
from kakari.clients.cli.train.common import begin, trainer_options
from kakari.corpus.progress import note
from kakari.models.case.dictionary import load_dictionary
from kakari.models.parsed import BasicAnalysis
from kakari.models.validation.model import FORMAT
from kakari.training.datasets.knp import read_treebanks
from kakari.training.datasets.labels import read_labels
from kakari.training.observations import count_structures
from kakari.training.validation.retrain import save_validation
from kakari.training.validation.texts import count_triples, examples_from, triples_in

_MOST_REAL_SENTENCES = 6000


@click.command("validation")
@click.argument("labels", type=EXISTING, nargs=-1)
@click.option("--raw", type=EXISTING, multiple=True, help="Text to learn Pos from, in place of ours. Needs torch.")
@click.option(
    "--treebank", "treebanks", type=EXISTING, multiple=True, help="Real text, apart from --raw, to set the scale."
)
@click.option("--from-scratch", is_flag=True, help="Leave out the shipped labels.")
@click.option("--frames", type=EXISTING, help="Case frames in place of the shipped ones.")
@raw_options.weight_option
@raw_options.raw_text_options
@vectors_option
@trainer_options
def command(
    labels: tuple[Path, ...],
    raw: tuple[Path, ...],
    treebanks: tuple[Path, ...],
    from_scratch: bool,
    frames: Path | None,
    parser: Path | None,
    vectors: Path | None,
    output: Path,
    seed: int,
    **_: object,
) -> None:
    """Train validation on LABELS: tab-separated, under a header with source, paraphrase and label (ok, ill_formed).

    \b
      kakari train validation labels.tsv -o my-validation
    """
    if not (labels or raw):
        raise click.UsageError("give files of labels, or --raw")
    if from_scratch and not (labels and treebanks):
        raise click.UsageError("--from-scratch needs labels and --treebank")
    provenance, analysis, dictionary = begin(FORMAT), BasicAnalysis(parser, vectors), load_dictionary(frames, vectors)
    labelled, texts = list(read_labels(labels)), [gold.text for gold in read_treebanks(treebanks)]
    examples = list(examples_from(labelled, analysis))
    note(f"{len(examples)} triples in {len(labelled)} labelled sentences")
    real = [
        placed.triple
        for some in triples_in(texts[:: len(texts) // _MOST_REAL_SENTENCES + 1], analysis)
        for placed in some
    ]
    corpus = None
    if raw:
        from kakari.training.validation.corpus_model import learn_from_triples

        with raw_options.raw_text(raw) as (text, workers):
            counts = count_triples(count_structures(text, workers))
        corpus = learn_from_triples(counts, dictionary.thesaurus, seed)
    save_validation(corpus, examples, real, not from_scratch, dictionary, output, provenance)
