"""Read the Kyoto corpora's KNP format into character offsets, which fit any tokenizer."""

import re
import tarfile
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from lzma import LZMAError
from pathlib import Path
from typing import NamedTuple

from kakari.protocol.errors import InputError
from kakari.protocol.sentence import Relation
from kakari.text.files import decode_lines, read_lines

_UNIT = re.compile(r"([*+]) (?:\d{1,9} )?(-?\d{1,9})([DPIA])(?: |$)")
_RELATION = re.compile(r'<rel type="([^"]+)"(?: mode="[^"]*")? target="([^"]*)"(?: sid="([^"]*)" id="(\d{1,9})")?')
_ENTITY = re.compile(r"<NE:([A-Z]+):((?:\\>|[^>])+)>")
_PERSONS = {"著者": "writer", "読者": "reader"}
OPTIONAL = "なし"  # the target of a case that may as well be left empty
_RELATIONS: dict[str, Relation] = {"D": "dependency", "I": "dependency", "P": "coordination", "A": "apposition"}
_ESCAPED = {"\\␣": " ", "\\t": "\t"}
_MORPHEME_FIELDS = 11

_Persons = dict[tuple[str, str], str]  # the phrases that mention the writer or the reader, by sentence id and index


class Morpheme(NamedTuple):
    start: int
    surface: str
    reading: str
    pos: str  # JUMAN's names, not UniDic's
    subclass: str


class GoldEntity(NamedTuple):
    start: int
    end: int
    type: str  # in lower case: one of IREX's eight, or `optional`


@dataclass
class GoldBunsetsu:
    head: int
    relation: Relation
    is_partial: bool  # kind I: it hangs inside a coordination that lacks its predicate
    start: int
    end: int = 0
    # Its last base phrase speaks for it: that phrase's index, morphemes, and cases by argument phrase.
    phrase: int = -1
    morphemes: list[Morpheme] = field(default_factory=list)
    cases: dict[int, set[str]] = field(default_factory=dict)
    # By case, its arguments that are not in the sentence: writer, reader, outside, or `OPTIONAL`.
    absent: dict[str, set[str]] = field(default_factory=dict)


@dataclass
class GoldSentence:
    text: str = ""
    bunsetsu: list[GoldBunsetsu] = field(default_factory=list)
    morphemes: list[Morpheme] = field(default_factory=list)
    entities: list[GoldEntity] = field(default_factory=list)

    def cases(self, predicate: int, argument: int) -> set[str]:
        """The labels that link two bunsetsu."""
        return self.bunsetsu[predicate].cases.get(self.bunsetsu[argument].phrase, set())

    def fillers(self, predicate: int, case: str) -> set[int]:
        """The bunsetsu of which any base phrase fills this case."""
        last_phrases = [bunsetsu.phrase for bunsetsu in self.bunsetsu]
        phrases = (phrase for phrase, labels in self.bunsetsu[predicate].cases.items() if case in labels)
        return {bisect_left(last_phrases, phrase) for phrase in phrases if phrase <= last_phrases[-1]}


def read_treebanks(paths: Iterable[Path]) -> Iterator[GoldSentence]:
    """Read KNP files, and folders and tar archives of `.knp` files."""
    for path in paths:
        sentences = [sentence for name, lines in _documents(path) for sentence in parse_knp(lines, name)]
        if not sentences:
            raise InputError(f"{path}: no sentence in KNP format (in a folder or archive, files must end in .knp)")
        yield from sentences


def parse_knp(lines: Iterable[str], name: str) -> Iterator[GoldSentence]:
    persons: _Persons = {}
    builder = _SentenceBuilder(persons)
    number = 0
    for number, line in enumerate(lines, 1):
        try:
            if line.strip() == "EOS":
                if builder.finish().text.strip():
                    yield builder.sentence
                builder = _SentenceBuilder(persons)
            elif line.strip():
                builder.add(line)
        except ValueError as error:
            raise InputError(f"{name}:{number}: {error}") from error
    if builder.sentence.bunsetsu:
        raise InputError(f"{name}:{number}: the last sentence has no EOS; is the file cut short?")


def _documents(path: Path) -> Iterator[tuple[str, Iterable[str]]]:
    if path.is_dir():
        yield from ((str(file), read_lines(file)) for file in sorted(path.rglob("*.knp")))
    elif {".tar", ".tgz", ".txz"} & set(path.suffixes):
        try:
            with tarfile.open(path) as archive:
                members = ((m.name, archive.extractfile(m)) for m in archive if m.name.endswith(".knp"))
                files = {f"{path}/{name}": file.read() for name, file in members if file}
        except (OSError, EOFError, LZMAError, tarfile.TarError) as error:
            raise InputError(f"{path}: not a readable tar archive") from error
        yield from ((name, decode_lines([files[name]], name)) for name in sorted(files))
    else:
        yield str(path), read_lines(path)


class _SentenceBuilder:
    def __init__(self, persons: _Persons) -> None:
        self.sentence = GoldSentence()
        self._persons = persons
        self._id = ""
        self._phrases = 0
        self._names: list[tuple[int, str, str]] = []  # the start of the phrase in which each ends, its type and text

    def add(self, line: str) -> None:
        bunsetsu = self.sentence.bunsetsu
        unit = _UNIT.match(line)
        if line.startswith("#") and not bunsetsu:
            if identifier := re.match(r"# S-ID:(\S+)", line):
                self._id = identifier[1]
        elif unit and unit[1] == "*":
            bunsetsu.append(GoldBunsetsu(int(unit[2]), _RELATIONS[unit[3]], unit[3] == "I", len(self.sentence.text)))
        elif not bunsetsu:
            raise ValueError("not KNP format: a sentence starts with a bunsetsu line such as '* 1D'")
        elif unit:
            self._add_phrase(bunsetsu[-1], line)
        else:
            self._add_morpheme(bunsetsu[-1], line)

    def finish(self) -> GoldSentence:
        for index, bunsetsu in enumerate(self.sentence.bunsetsu):
            if bunsetsu.end <= bunsetsu.start:
                raise ValueError(f"bunsetsu {index} of the sentence that ends here has no morpheme")
        for phrase_start, kind, name in self._names:
            start = self.sentence.text.find(name, max(phrase_start - len(name) + 1, 0))
            if start >= 0:
                self.sentence.entities.append(GoldEntity(start, start + len(name), kind.lower()))
        return self.sentence

    def _add_phrase(self, bunsetsu: GoldBunsetsu, line: str) -> None:
        bunsetsu.phrase, bunsetsu.morphemes, bunsetsu.cases, bunsetsu.absent = self._phrases, [], {}, {}
        self._phrases += 1
        self._names += [
            (len(self.sentence.text), kind, name.replace("\\>", ">")) for kind, name in _ENTITY.findall(line)
        ]
        for label, target, sentence_id, index in _RELATION.findall(line):
            case, person = label.replace("２", "2"), _PERSONS.get(target) or self._persons.get((sentence_id, index))
            if label == "=" and person:
                self._persons[self._id, str(bunsetsu.phrase)] = person
            if index and sentence_id == self._id:
                bunsetsu.cases.setdefault(int(index), set()).add(case)
            else:
                bunsetsu.absent.setdefault(case, set()).add(target if target == OPTIONAL else person or "outside")

    def _add_morpheme(self, bunsetsu: GoldBunsetsu, line: str) -> None:
        fields = line.split(" ")
        if len(fields) < _MORPHEME_FIELDS:
            raise ValueError(f"a morpheme has {_MORPHEME_FIELDS} fields between single spaces, not {len(fields)}")
        surface = _ESCAPED.get(fields[0], fields[0])
        morpheme = Morpheme(len(self.sentence.text), surface, fields[1], fields[3], fields[5])
        self.sentence.text += surface
        self.sentence.morphemes.append(morpheme)
        bunsetsu.morphemes.append(morpheme)
        bunsetsu.end = len(self.sentence.text)
