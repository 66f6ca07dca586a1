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


def test_the_commands_give_their_help_without_the_train_extra():
    script = """
import sys
sys.modules.update(scipy=None, torch=None)
from kakari.clients.cli.main import kakari
for command in [], ["train"]:  # a group's help imports each of its commands
    kakari.main([*command, "--help"], standalone_mode=False)
"""
    shown = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert {"label", "evaluate", "frames", "synonyms"} <= set(shown.split())
