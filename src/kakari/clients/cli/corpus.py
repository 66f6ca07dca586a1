from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click

from kakari.clients.cli import options
from kakari.clients.cli.streams import filtering
from kakari.clients.corpus import Annotation
from kakari.clients.corpus_setup import Setup
from kakari.clients.formats import FORMATS
from kakari.corpus.executors import start_workers
from kakari.corpus.progress import note
from kakari.corpus.shards import SHARD_CHARACTERS, ShardJob, run_shards
from kakari.daemon.settings import load_settings
from kakari.protocol.sentence import Split

_RECORD_FORMAT = "0.1.0"  # begins the description in every job's folder, which must stay the same to resume
_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)


@click.command("corpus")
@click.argument("files", type=_FILE, nargs=-1, required=True)
@click.option("-o", "--output", type=click.Path(path_type=Path), required=True, help="The folder for the shards.")
@options.stages_option
@options.split_option
@options.input_option
@options.field_option
@click.option("--format", "format_name", type=options.Name("format", FORMATS), default="json", show_default=True)
@click.option("--shard-characters", type=click.IntRange(1), default=SHARD_CHARACTERS, show_default=True)
@options.encoding_option
@options.workers_option
@options.scheduler_option
@options.config_option
def command(
    files: tuple[Path, ...],
    output: Path,
    stages: Sequence[str] | None,
    split: Split,
    input_name: str | None,
    field: str | None,
    format_name: str,
    shard_characters: int,
    encoding: str | None,
    workers: int | None,
    scheduler: str | None,
    config: Path | None,
) -> None:
    """Annotate FILES (plain, gz or xz; - is standard input) shard by shard. Run it again to resume.

    In the order of their names, the shards are what `kakari FILES` would write.

    \b
      kakari corpus news/*.txt.xz -o parsed
      kakari corpus news/*.txt.xz -o parsed --scheduler tcp://127.0.0.1:8786
    """
    stages, split = FORMATS[format_name].needs(stages, split)
    settings, suffix = load_settings(config), ".jsonl" if format_name == "json" else f".{format_name}"
    description = [_RECORD_FORMAT, stages, split, settings.disable, settings.stages]
    how = options.chosen_input(input_name, field, split)
    if how.format not in (None, "text"):
        description += [how.format, how.field]
    with filtering([], encoding) as streams:
        pipeline = settings.pipeline(note)
        pipeline.load(pipeline.registry.plan(stages))  # fail now, if at all
        with start_workers(workers, scheduler) as pool:
            setup = Setup.of(settings, stages, pipeline, pool)
            job = ShardJob(
                Annotation(setup, split, format_name),
                suffix,
                description,
                shard_characters,
                encoding,
                on_bad_line=streams.complain,
                versions=setup.versions(),
                read=partial(streams.passages, how),
            )
            run_shards(job, files, output, pool)
