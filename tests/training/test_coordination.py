import json

from support import FIXTURES, run


def test_a_model_trained_without_the_parser_learns_its_treebank(tmp_path):
    treebank = FIXTURES / "treebank.knp"
    assert (
        run("train", "coordination", treebank, "--without", "parser", "--epochs", 60, "-o", tmp_path / "m").returncode
        == 0
    )
    (tmp_path / "config.toml").write_text("[stages.coordination]\nmodel = 'm'")
    figures = json.loads(
        run("evaluate", treebank, "--stages", "coordination", "--config", tmp_path / "config.toml").out
    )
    assert figures["coordination_scope_f1"] == 100
