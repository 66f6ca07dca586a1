"""Plain text: a passage is a line, or the lines of a paragraph."""

from collections.abc import Iterable, Iterator

from kakari.text.documents.passages import Passage, Source
from kakari.text.lines import Origin, line_origins
from kakari.text.wrapping import begins_anew

# Text without blank lines is one endless paragraph. It is let go where a sentence surely ends, or at last anywhere.
_ENOUGH_CHARACTERS, _MOST_CHARACTERS = 5_000, 200_000


def read_text(source: Source) -> Iterator[Passage]:
    if source.split == "paragraph":
        return _paragraphs(source.lines)
    return (Passage(line, [Origin(0, number)]) for number, line in source.lines)


def _paragraphs(lines: Iterable[tuple[int, str]]) -> Iterator[Passage]:
    held: list[str] = []
    first = size = depth = 0
    for number, line in lines:
        is_enough = size > _ENOUGH_CHARACTERS and depth <= 0 and held[-1].endswith("。")
        if held and (begins_anew(line) or is_enough or size > _MOST_CHARACTERS):
            yield _joined(held, first)
            held, size, depth = [], 0, 0
        if line.strip():
            first = first if held else number
            held.append(line)
            size += len(line)
            depth += sum(map(line.count, "「『（(")) - sum(map(line.count, "」』）)"))
    if held:
        yield _joined(held, first)


def _joined(lines: list[str], first_line: int) -> Passage:
    text = "\n".join(lines)
    return Passage(text, line_origins(text, first_line))
