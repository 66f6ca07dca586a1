import random
import tracemalloc
from collections import defaultdict
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run, texts_of

from kakari.models.coordination import graph
from kakari.models.coordination.arcs import ArcEvidence
from kakari.models.coordination.cooccurrence import Collocations, find_collocations, log_likelihood_ratio
from kakari.models.coordination.features import Knowledge, SentenceFeatures
from kakari.models.coordination.inside import InsideScorer
from kakari.models.coordination.model import FORMAT
from kakari.models.coordination.search import Design, Search, inner_spans
from kakari.models.core.linear import LinearModel
from kakari.models.grammar.conjuncts import conjunct_pairs
from kakari.models.grammar.phrases import phrases_of, word_hash
from kakari.models.parser.decoding import arc_scores, best_tree
from kakari.models.vectors.model import load_vectors

PHRASES = ["犬と", "猫や", "赤い", "鳥の", "山、", "走り、", "見て", "食べたり", "本を", "私は", "海および", "読んだ"]


def conjuncts(analyzer, text):
    [sentence] = analyzer.analyze(text, ["coordination"])
    phrases = texts_of(sentence, sentence["bunsetsu"])
    return [(c["kind"], ["".join(phrases[a : b + 1]) for a, b in c["conjuncts"]]) for c in sentence["coordinations"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("温暖化の抑制と経済の成長を目指す。", [("nominal", ["温暖化の抑制と", "経済の成長を"])]),
        ("温暖化の抑制と経済の成長", [("nominal", ["温暖化の抑制と", "経済の成長"])]),
        ("二条城と清水寺へ行った。", [("nominal", ["二条城と", "清水寺へ"])]),
        ("友達と清水寺へ行った。", []),
        ("米、麦、豆を育てる。", [("nominal", ["米、", "麦、", "豆を"])]),
        (
            "兄は犬と猫を飼い、弟は鳥を飼う。",
            [("predicate", ["兄は犬と猫を飼い、", "弟は鳥を飼う。"]), ("nominal", ["犬と", "猫を"])],
        ),
    ],
)
def test_scopes(analyzer, text, expected):
    assert conjuncts(analyzer, text) == expected


@given(st.lists(st.sampled_from(PHRASES), min_size=1, max_size=25).map("".join) | st.just("犬と赤い猫、" * 330))
def test_coordinations_and_the_tree_say_the_same(analyzer, text):
    [sentence] = analyzer.analyze(text, ["coordination"])
    heads, relations = ([b[key] for b in sentence["bunsetsu"]] for key in ("head", "relation"))
    pairs = [(a[0], a[1], b[1]) for c in sentence["coordinations"] for a, b in pairwise(c["conjuncts"])]
    assert sorted(pairs) == sorted(conjunct_pairs(heads, relations))
    assert all(a[1] + 1 == b[0] for c in sentence["coordinations"] for a, b in pairwise(c["conjuncts"]))
    assert all(heads[inner] <= head for index, head in enumerate(heads) for inner in range(index + 1, head))


def alignments(row, column, left, right):
    if (row, column) == (left, right):
        yield [(graph.END, left, right)]
    for label, down, across in (graph.DIAGONAL, 1, 1), (graph.DOWN, 1, 0), (graph.ACROSS, 0, 1):
        if row + down <= left and column + across <= right:
            yield from ([(label, row, column), *rest] for rest in alignments(row + down, column + across, left, right))


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6])
@pytest.mark.parametrize("seed", range(3))
def test_viterbi_and_k_best_agree_with_brute_force(size, seed):
    generator, span = random.Random(seed), range(size)
    score = defaultdict(lambda: generator.gauss(0, 1)).__getitem__
    ends = {(left, right): range(left + 1) for left, right in combinations(span, 2)}
    boxes = sorted(graph.align_boxes(ends, score))
    for (first, left, right), found, parts in boxes:
        best = max(sum(map(score, path)) for path in alignments(first, left + 1, left, right))
        assert found == pytest.approx(best + score((graph.START, first, left))) == sum(map(score, parts))

    def paths(path):
        for box in boxes:
            if not path or box.pair.first > path[-1].pair.right or graph.is_chained(path[-1].pair, box.pair):
                yield [*path, box]
                yield from paths([*path, box])

    totals = sorted((sum(map(score, graph.parts_of(path, span))) for path in paths([])), reverse=True)
    found = graph.best_paths(boxes, span, score, 8)
    assert [path.score for path in found] == pytest.approx(totals[:8])
    assert [sum(map(score, graph.parts_of(path.boxes, span))) for path in found] == pytest.approx(totals[:8])


@given(st.sets(st.tuples(*[st.integers(0, 7)] * 3).map(sorted).map(tuple), min_size=1), st.randoms())
def test_a_search_scores_only_the_parts_that_were_foreseen(triples, generator):
    ends = defaultdict(list)
    for first, left, last in triples:
        ends[left, last + 1].append(first)
    scores = {part: generator.uniform(-1, 1) for part in sorted(graph.possible_parts(ends, 9))}
    search = Search(scores.__getitem__, lambda _: 0, ends, Design(), lambda row, column: (0, 0, 0))
    spans = [(range(9), True), *(span for box in search.boxes for span in inner_spans([box.pair]))]
    for span, may_reach_end in spans:
        if boxes := search.boxes_in(span, may_reach_end):
            for path in search.candidates(boxes, span):
                assert path.score == pytest.approx(
                    sum(scores[p] for p in search.parts_of(path.boxes, span) if p[0] not in graph.INSIDE)
                )


def test_the_quick_scores_of_inside_edges_are_those_of_their_features(analyzer):
    [sentence] = analyzer.analyze("".join(PHRASES), ["dependency"])
    phrases, arrays = phrases_of(sentence["tokens"], sentence["bunsetsu"]), FORMAT.open().arrays
    model, features = (
        LinearModel.from_arrays(arrays),
        SentenceFeatures(phrases, None, Knowledge.of(load_vectors(), arrays)),
    )
    quick = InsideScorer(model).for_sentence(features)
    for row, column in combinations(range(len(phrases)), 2):
        assert list(quick(row, column)) == model.scores(
            features.part_names((label, row, column)) for label in graph.INSIDE
        )


def test_collocations_are_pairs_that_meet_more_than_by_chance():
    assert log_likelihood_ratio(np.array(10.0), np.array(10.0), np.array(10.0), 20) == pytest.approx(40 * np.log(2))
    pairs = [("経済", "成長")] * 30 + [(a, b) for a in "赤青白黒" for b in "犬猫鳥魚"] * 5 + [("経済", "犬")] * 3
    found = Collocations(find_collocations([np.array([list(map(word_hash, pair)) for pair in pairs], "<u4")]))
    assert [found.holds(*pair) for pair in [("経済", "成長"), ("成長", "経済"), ("赤", "犬"), ("経済", "犬")]] == [
        True,
        False,
        False,
        False,
    ]


def test_the_tree_format_marks_conjuncts_expressions_and_cases(daemon):
    lines = run("--format", "tree", "--connect", daemon.endpoint, stdin="私は犬と猫を飼っている。").out.splitlines()
    assert [line.split()[0] for line in lines[:4]] == ["私は", "[犬と]", "[猫を]", "飼っ〈ている〉。"]
    assert [line.split()[-3] for line in lines[:3]] == ["(ガ)", "(並列)", "(ヲ)"]


def test_the_longest_list_takes_no_table_of_python_floats_for_all_its_pairs(analyzer):
    """Such tables are what cost time too. Of a thousand bunsetsu, they took 90 MB."""
    analyzer.analyze("犬、猫", ["coordination"])
    tracemalloc.start()
    [sentence] = analyzer.analyze("犬、猫、" * 499 + "鳥だ。", ["coordination"])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(sentence["bunsetsu"]) > 900
    assert peak < 45e6


def test_evidence_keeps_a_bare_trees_longest_arcs_and_gives_one_scope_either_way():
    heads = [199, 150, *range(3, 200), -1]
    arcs = ArcEvidence.of_tree([{"head": head, "relation": "dependency"} for head in heads])
    assert best_tree(arc_scores(arcs.without_coordination())) == heads
    assert arcs.log_scopes(range(9), 8) == pytest.approx({first: arcs.log_scope(first, 8) for first in range(9)})
