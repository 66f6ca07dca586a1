from pathlib import Path

import click

from kakari.clients.cli.options import EXISTING, vectors_option
from kakari.clients.cli.train import raw as raw_options
from kakari.clients.cli.train.common import provenance, trainer_options
from kakari.training.datasets.raw_text import Weight
from kakari.training.observations import RawText


@click.command("validation")
@click.argument("labels", type=EXISTING, nargs=-1)
@click.option("--raw", type=EXISTING, multiple=True, help="Well-formed text, to add to the shipped statistics.")
@click.option(
    "--treebank", "treebanks", type=EXISTING, multiple=True, help="Real text, apart from --raw, to set the scale."
)
@click.option("--from-scratch", is_flag=True, help="Leave out the shipped labels; with --raw, the statistics too.")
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
    weights: tuple[Weight, ...],
    parser: Path | None,
    work: Path | None,
    workers: int | None,
    scheduler: str | None,
    vectors: Path | None,
    seed: int,
    output: Path,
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
    from kakari.training.validation.train import train_validation

    train_validation(
        labels,
        output,
        raw=RawText(raw, weights, work, workers, scheduler) if raw else None,
        treebanks=treebanks,
        from_scratch=from_scratch,
        frames=frames,
        parser=parser,
        vectors=vectors,
        seed=seed,
        provenance=provenance(),
    )
