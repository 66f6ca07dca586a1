import pytest
from support import FIXTURES, released_files

from kakari import KakariError
from kakari.models.core.folds import Fold
from kakari.models.core.store import Provenance
from kakari.models.parser.model import FORMAT
from kakari.training.analysis import Analysis
from kakari.training.datasets.knp import read_treebanks
from kakari.training.unseen import parse_unseen

GOLDS = list(read_treebanks([FIXTURES / "treebank.knp"]))
NOUNS = ["犬と", "赤い猫や", "山の緑、", "友達と", "本を読み、"]


def test_trainers_see_the_trees_that_users_get(analyzer):
    texts = [f"{one}{other}{last}海を見た。" for one in NOUNS for other in NOUNS for last in NOUNS]
    trees = {}
    for stage in "dependency", "coordination":
        trees[stage] = [parsed.bunsetsu for parsed in Analysis(coordinates=stage == "coordination").parse(texts)]
        assert trees[stage] == [sentence["bunsetsu"] for [sentence] in analyzer.stream(texts, [stage])]
    assert trees["dependency"] != trees["coordination"]


@pytest.mark.parametrize("text", ["問題について話す。", "問題に就いて話す。"])
def test_a_compound_particle_is_one_link(text):
    [parsed] = Analysis().parse([text])
    assert [link.case for links in parsed.links.values() for link in links] == ["ニツイテ"]


def test_a_sentence_too_long_to_analyse_teaches_nothing_and_costs_no_other():
    assert [len(parsed.bunsetsu) for parsed in Analysis().parse(["雨" * 2001, "", "雨だ。"])] == [0, 0, 1]


def test_each_sentence_goes_to_a_parser_that_did_not_train_on_it(tmp_path):
    fold, shipped = Fold(1, 2), FORMAT.open()
    of_fold, of_rest = tmp_path / "fold", released_files(tmp_path) / "parser"
    FORMAT.save(of_fold, shipped.arrays, {**shipped.config, "held_out": fold}, Provenance())
    analyses = {True: Analysis(of_fold), False: Analysis(of_rest)}
    parses = list(parse_unseen(GOLDS, [of_rest, of_fold], None))
    assert sorted(gold.text for gold, _ in parses) == sorted(gold.text for gold in GOLDS)
    assert {fold.holds(gold.text) for gold in GOLDS} == {True, False}
    for gold, parsed in parses:
        [alone] = analyses[fold.holds(gold.text)].parse([gold.text])
        assert parsed.confidence == pytest.approx(alone.confidence, abs=1e-5)
    with pytest.raises(KakariError, match="give one for each fold"):
        list(parse_unseen(GOLDS, [of_fold], None))
