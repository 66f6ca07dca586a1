from pathlib import Path

import click

from kakari.clients.cli.lookup import settings_of
from kakari.clients.cli.options import config_option
from kakari.models.synonyms.table import SynonymTable
from kakari.models.synonyms.word_list import open_domain
from kakari.models.synonyms.words import Word


@click.command("synonyms")
@click.argument("word", required=False)
@config_option
def command(word: str | None, config: Path | None) -> None:
    """List synonyms out of context: word, kind, synonym, score and table, between tabs.

    \b
      kakari lookup synonyms 送る
    """
    settings, lines = settings_of("synonyms", config), []
    tables = [(path.name, open_domain(path)) for path in settings.paths("domains")]
    model = settings.path("model")
    for name, table in [*tables, (model.name if model else "general", SynonymTable.open(model))]:
        for key in sorted(table.words.starting_with(f"{word}\t" if word else "")):
            entry = Word(*key.split("\t"))
            lines += [
                f"{entry.lemma}\t{entry.kind}\t{w.lemma}\t{score:.3f}\t{name}" for w, score in table.candidates(entry)
            ]
    if not lines:
        raise click.ClickException(f"{word} has no synonym; give a word in its dictionary form")
    click.echo("\n".join(lines))
