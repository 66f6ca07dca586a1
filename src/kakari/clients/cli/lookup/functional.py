from pathlib import Path

import click

from kakari.clients.cli.lookup import settings_of
from kakari.clients.cli.options import config_option
from kakari.models.functional.model import FORMAT, lexicon_of


@click.command("functional")
@click.argument("word", required=False)
@config_option
def command(word: str | None, config: Path | None) -> None:
    """List forms: form, canonical form, meaning, type and style, between tabs.

    With WORD, its own entries and then the forms whose canonical form it is.

    \b
      kakari lookup functional について
    """
    settings = settings_of("functional", config)
    lexicon = lexicon_of(FORMAT.open(settings.path("model")), settings.paths("lexicon"))
    entries = [entry for entry in lexicon if word in (None, entry.form, entry.canonical)]
    if not entries:
        raise click.ClickException(f"{word} is not in the lexicon")
    entries.sort(key=lambda entry: entry.form != word)
    click.echo("\n".join("\t".join([e.form, e.canonical, e.meaning, e.type, e.style]) for e in entries))
