"""The formats of MeCab and CaboCha, with UniDic's parts of speech."""

from kakari.clients.formats.entities import bio_tags, has_entities
from kakari.clients.formats.terminal import one_line
from kakari.protocol import Sentence, Token
from kakari.text.spans import tokens_by_bunsetsu

_FUNCTION_WORDS = ("助詞", "助動詞", "接尾辞-形容詞的", "接尾辞-形状詞的", "接尾辞-動詞的")  # as CaboCha has them


def as_wakati(sentence: Sentence) -> str:
    return " ".join(_cell(token["surface"]) for token in sentence.get("tokens", [])) + "\n"


def as_mecab(sentence: Sentence) -> str:
    return "".join([*map(_token_line, sentence.get("tokens", [])), "EOS\n"])


def as_cabocha(sentence: Sentence) -> str:
    """If the `entities` stage ran, each token has a third column, as with `cabocha -n1`."""
    lines, bunsetsu = [], sentence.get("bunsetsu", [])
    endings = (f"\t{tag}\n" if has_entities(sentence) else "\n" for tag in bio_tags(sentence))
    groups = tokens_by_bunsetsu(sentence.get("tokens", []), bunsetsu)
    for index, (unit, tokens) in enumerate(zip(bunsetsu, groups, strict=True)):
        words = [at for at, token in enumerate(tokens) if not token["pos"].startswith("補助記号")] or [0]
        head = max([at for at in words if not tokens[at]["pos"].startswith(_FUNCTION_WORDS)], default=0)
        lines += [f"* {index} {unit['head']}D {head}/{words[-1]} 0.000000\n", *map(_token_line, tokens, endings)]
    return "".join([*lines, "EOS\n"])


def _token_line(token: Token, ending: str = "\n") -> str:
    """The nine fields, in IPADIC's order, that readers of this format expect."""
    fields = [*[*token["pos"].split("-"), "", "", ""][:4], token["conjugation_type"], token["conjugation_form"]]
    fields += [_cell(token["lemma"]), token["kana"], token["kana"]]
    return f"{_cell(token['surface'])}\t{','.join(_csv_field(field or '*') for field in fields)}{ending}"


def _cell(text: str) -> str:
    """A token may span a line end, and a user's word any whitespace."""
    return one_line(text).replace("\t", " ")


def _csv_field(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if "," in text or '"' in text else text
