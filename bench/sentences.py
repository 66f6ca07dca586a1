"""Varied sentences for the soak: a sample of the user's files, or made up. Both are seeded."""

import random
import sys
from itertools import cycle, islice

from kakari.text.files import read_lines
from kakari.text.splitting import split_text

KANJI = bytes(byte for row in range(0xB0, 0xCF) for cell in range(0xA1, 0xFF) for byte in (row, cell)).decode("euc-jp")
KATAKANA = "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモラリルレロガジドバプ"
NOUNS = "犬 猫 部長 会議 倉庫 東京 政府 学生 電車 計画 写真 問題 料理 先生 会社 天気 銀行 手紙 病院 価格".split()
STEMS = "運び 読み 書き 食べ 調べ 送り 作り 選び 見せ 待ち 買い 発表し 確認し 説明し 変更され 考えさせ".split()
ENDINGS = "ます。 ました。 ませんか？ たい。 たくなかった。 つつある。 かねない。 ましょう！ 続けている。".split()
JOINTS = "、 ながら、 ましたが、 たいので、 つつ".split()
PARTICLES = "が を に で と は も から の や について によって として".split()
COUNTERS = "個 人 円 本 年 月 日 ％ km 番目".split()


def sampled(paths, count):
    """An equal share from each file, shuffled together, and repeated if that is too few."""
    generator, found = random.Random(0), []
    for path in paths:
        lines = list(read_lines(path))
        generator.shuffle(lines)
        sentences = (sentence["text"][:1900] for line in lines for sentence in split_text(line, "auto"))
        found += islice(sentences, count // len(paths) + 1)
    if not found:
        sys.exit("the files hold no sentence")
    generator.shuffle(found)
    return list(islice(cycle(found), count))


def made_up(count):
    """Nonsense with the grammar of Japanese and no end of new words, which is what fills a cache."""
    generator = random.Random(0)
    choose, between = generator.choice, generator.randint

    def noun():
        kind = generator.random()
        if kind < 0.5:
            return choose(NOUNS)
        if kind < 0.75:
            return "".join(generator.choices(KANJI, k=between(1, 3)))
        if kind < 0.87:
            return "".join(generator.choices(KATAKANA, k=between(2, 7)))
        if kind < 0.95:
            return f"{between(0, 10 ** between(1, 7))}{choose(COUNTERS)}"
        return choose(["「{}」", "{}（笑）", "ｶﾞｲﾄﾞ{}", "Web {}", "{}😀"]).format(noun())

    def clause():
        return "".join(noun() + choose(PARTICLES) for _ in range(between(1, 4))) + choose(STEMS)

    def sentence():
        clauses = int(generator.expovariate(1))
        return "".join(clause() + choose(JOINTS) for _ in range(clauses)) + clause() + choose(ENDINGS)

    return [sentence() for _ in range(count)]
