import subprocess
import sys

SCRIPT = """
import sys, kakari
[sentence] = kakari.Analyzer().analyze("本を購入した。", ["paraphrase", "reading"])
assert "errors" not in sentence
print(*sys.modules)
"""


def test_analysing_a_sentence_imports_no_trainer_and_no_corpus_reader():
    loaded = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split()
    assert "kakari.models.parser.model" in loaded
    assert [name for name in loaded if name.startswith(("kakari.training", "kakari.corpus", "scipy", "torch"))] == []
