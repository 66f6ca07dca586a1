def candidates(sentence, lemma):
    return [c["lemma"] for word in sentence["synonyms"] if word["lemma"] == lemma for c in word["candidates"]]


def test_the_sentence_decides_the_order(analyzer):
    posting, living = (candidates(s, "送る") for s in analyzer.analyze("書類を送る。生活を送る。", ["synonyms"]))
    assert posting[0] in ("送付する", "郵送する", "発送する", "送信する", "届ける")
    assert not {"送付する", "郵送する", "発送する", "送信する", "届ける"} & set(living[:2])


def test_opposites_and_transitivity_partners_are_no_synonyms(analyzer):
    [sentence] = analyzer.analyze("高い値段がさらに上がり、客が増えた。", ["synonyms"])
    assert "上昇する" in candidates(sentence, "上がる")
    assert not {"下がる", "上げる", "下げる", "上がる"} & set(candidates(sentence, "上がる"))
    assert not {"減る", "減少する", "増やす"} & set(candidates(sentence, "増える"))
    assert not {"安い", "低い"} & set(candidates(sentence, "高い"))
    assert "価格" in candidates(sentence, "値段")


def test_a_verbal_noun_with_suru_is_one_word(analyzer):
    [sentence] = analyzer.analyze("本を購入した。", ["synonyms"])
    assert (sentence["synonyms"][-1]["start"], sentence["synonyms"][-1]["end"]) == (2, 5)
    assert "買う" in candidates(sentence, "購入する")
