from pathlib import Path

import click

from kakari.clients.cli.lookup import settings_of
from kakari.clients.cli.options import config_option
from kakari.models.case.dictionary import load_dictionary

_WORDS_SHOWN = 8


@click.command("frames")
@click.argument("word", required=False)
@config_option
def command(word: str | None, config: Path | None) -> None:
    """Show the case frames of the predicate WORD, or list the predicates.

    * marks the case just before the predicate, and brackets one that is not obligatory.

    \b
      kakari lookup frames 積む
    """
    settings = settings_of("case", config)
    dictionary = load_dictionary(settings.path("model"), settings.path("vectors"))
    if word is None:
        click.echo("\n".join(sorted(dictionary.predicates.strings())))
        return
    word = word.partition(":")[0]  # a frame's id will do
    names = [word, f"{word}だ", f"{word}する"]
    keys = [
        key
        for key in sorted(dictionary.predicates.starting_with(word))
        if key == word or key.partition("/")[0] in names
    ]
    if not keys:
        raise click.ClickException(f"{word} has no frame; give a predicate in its dictionary form")
    for key in keys:
        for number, frame in enumerate(dictionary.unpack(key), 1):
            click.echo(f"{key}:{number}" + "".join(f"  {one}={other}" for one, other in frame.interchangeable))
            for case, examples in frame.cases.items():
                label = case + "*" * (case == frame.closest) if case in frame.obligatory else f"({case})"
                click.echo(f"  {label}\t{' '.join(list(examples)[:_WORDS_SHOWN])}")
