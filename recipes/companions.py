"""Write a model-labelled treebank of と as "with" and as "and".

The web pages and encyclopedia of the public treebanks seldom go anywhere with anyone.
python recipes/companions.py > companions.knp
"""

import random

PEOPLE = "母 父 姉 弟 彼 彼女 友人 先生 家族 同僚 恋人 子供 妻 夫 先輩 祖母 息子 娘 仲間 田中さん 花子 上司".split()
PLACES = (
    "京都 奈良 公園 海 映画館 温泉 東大寺 金閣寺 大阪城 美術館 図書館 北海道 駅 神社 動物園 伊勢神宮 学校 山".split()
)
THINGS = "映画 テニス 夕食 ゲーム 散歩 旅行 音楽 料理 買い物 紅葉".split()
AT_PLACES = [
    ("へ", "行った"),
    ("へ", "出かけた"),
    ("に", "行く"),
    ("に", "来ました"),
    ("で", "遊んだ"),
    ("を", "訪ねた"),
]
SENTENCES = 400


def sentence(generator):
    """Its first bunsetsu's arc, and its words."""
    nouns, (particle, verb) = (
        (PLACES, generator.choice(AT_PLACES)) if generator.random() < 0.8 else (THINGS, ("を", "楽しんだ"))
    )
    first, second = generator.sample(nouns, 2)
    arc, first = ("2D", generator.choice(PEOPLE)) if generator.random() < 0.5 else ("1P", first)
    return [(arc, f"{first}と"), ("2D", second + particle), ("-1D", f"{verb}。")]


generator = random.Random(1)
for _ in range(SENTENCES):
    for arc, text in sentence(generator):
        print(f"* {arc}\n+ {arc}\n{text} {text} {text} 未定義語 15 その他 1 * 0 * 0")
    print("EOS")
