"""UniDic's parts of speech and conjugations under JUMAN's names and numbers, as near as the two schemes allow."""

from kakari.protocol import Token

# The first prefix that matches counts.
_PARTS_OF_SPEECH = {
    "名詞-固有名詞-人名": "名詞 6 人名 5",
    "名詞-固有名詞-地名": "名詞 6 地名 4",
    "名詞-固有名詞": "名詞 6 固有名詞 3",
    "名詞-数詞": "名詞 6 数詞 7",
    "名詞-普通名詞-サ変": "名詞 6 サ変名詞 2",
    "名詞-普通名詞-副詞可能": "名詞 6 時相名詞 10",
    "名詞-助動詞語幹": "助動詞 5 * 0",
    "名詞": "名詞 6 普通名詞 1",
    "代名詞": "名詞 6 普通名詞 1",
    "動詞": "動詞 2 * 0",
    "形容詞": "形容詞 3 * 0",
    "形状詞-助動詞語幹": "助動詞 5 * 0",
    "形状詞": "形容詞 3 * 0",
    "助動詞": "助動詞 5 * 0",
    "副詞": "副詞 8 * 0",
    "助詞-格助詞": "助詞 9 格助詞 1",
    "助詞-接続助詞": "助詞 9 接続助詞 3",
    "助詞-終助詞": "助詞 9 終助詞 4",
    "助詞-準体助詞": "名詞 6 形式名詞 8",
    "助詞": "助詞 9 副助詞 2",
    "接続詞": "接続詞 10 * 0",
    "連体詞": "連体詞 11 * 0",
    "感動詞": "感動詞 12 * 0",
    "接頭辞": "接頭辞 13 名詞接頭辞 1",
    "接尾辞-名詞的-助数詞": "接尾辞 14 名詞性名詞助数辞 3",
    "接尾辞-形容詞的": "接尾辞 14 形容詞性述語接尾辞 5",
    "接尾辞-形状詞的": "接尾辞 14 形容詞性名詞接尾辞 6",
    "接尾辞-動詞的": "接尾辞 14 動詞性接尾辞 7",
    "接尾辞": "接尾辞 14 名詞性名詞接尾辞 2",
    "補助記号-句点": "特殊 1 句点 1",
    "補助記号-読点": "特殊 1 読点 2",
    "補助記号-括弧開": "特殊 1 括弧始 3",
    "補助記号-括弧閉": "特殊 1 括弧終 4",
    "空白": "特殊 1 空白 6",
    "": "特殊 1 記号 5",
}
_DEMONSTRATIVES = {
    **dict.fromkeys(
        "これ それ あれ どれ ここ そこ あそこ どこ こちら そちら あちら どちら".split(), "指示詞 7 名詞形態指示詞 1"
    ),
    **dict.fromkeys("この その あの どの".split(), "指示詞 7 連体詞形態指示詞 2"),
}
_TYPES = {
    "上一段": "母音動詞 1",
    "下一段": "母音動詞 1",
    "五段-カ行": "子音動詞カ行 2",
    "五段-ガ行": "子音動詞ガ行 4",
    "五段-サ行": "子音動詞サ行 5",
    "五段-タ行": "子音動詞タ行 6",
    "五段-ナ行": "子音動詞ナ行 7",
    "五段-バ行": "子音動詞バ行 8",
    "五段-マ行": "子音動詞マ行 9",
    "五段-ラ行": "子音動詞ラ行 10",
    "五段-ワア行": "子音動詞ワ行 12",
    "カ行変格": "カ変動詞 14",
    "サ行変格": "サ変動詞 16",
    "形容詞": "イ形容詞アウオ段 18",
    "助動詞-ダ": "判定詞 25",
    "助動詞-デス": "判定詞 25",
}
_VERB_FORMS = {"終止形": "基本形 2", "連体形": "基本形 2", "未然形": "未然形 3", "意志推量形": "意志形 4"}
_VERB_FORMS |= {"命令形": "命令形 6", "仮定形": "基本条件形 7", "連用形": "基本連用形 8", "語幹": "語幹 1"}
_ADJECTIVE_FORMS = {
    "終止形": "基本形 2",
    "連体形": "基本形 2",
    "仮定形": "基本条件形 6",
    "連用形": "基本連用形 7",
    "語幹": "語幹 1",
}
# The cases that KNP's corpora name. Any other compound particle is a modifier there.
_CASES = frozenset(
    """ガ ガ２ ヲ ニ ト デ カラ ヨリ ヘ マデ ノ 時間 外の関係 トシテ ニシテ ニオイテ ニカワッテ ニカギッテ ニカランデ
    ニカンシテ ニクラベテ ニクワエテ ニアワセテ ニソッテ ニタイシテ ニツイテ ニツヅイテ ニトッテ ニトモナッテ ニナランデ
    ニムケテ ニモトヅイテ ニヨッテ ヲツウジテ ヲノゾイテ ヲフクメテ ヲメグッテ""".split()
)


def knp_case(case: str) -> str:
    case = case.replace("2", "２")
    return case if case in _CASES else "修飾"


def juman_tags(token: Token) -> str:
    """The eight fields from the part of speech to the conjugation form."""
    pos = _by_prefix(_PARTS_OF_SPEECH, token["pos"])
    kind = _by_prefix(_TYPES, token["conjugation_type"])
    if token["pos"] in ("代名詞", "連体詞"):
        pos = _DEMONSTRATIVES.get(token["lemma"], pos)
    if kind.startswith("判定詞"):
        return f"判定詞 4 * 0 {kind} {_by_prefix({'終止形': '基本形 2'}, token['conjugation_form'])}"
    forms = {} if kind == "* 0" else _ADJECTIVE_FORMS if "形容詞" in kind else _VERB_FORMS
    return f"{pos} {kind} {_by_prefix(forms, token['conjugation_form'])}"


def _by_prefix(table: dict[str, str], name: str | None) -> str:
    return next((value for prefix, value in table.items() if (name or "").startswith(prefix)), "* 0")
