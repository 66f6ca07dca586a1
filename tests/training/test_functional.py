from support import json_lines, run


def test_a_user_adds_an_entry_and_teaches_its_usage(tmp_path):
    (tmp_path / "mine.tsv").write_text("を {睨/にら}む~\ttoward\tcase\tplain\tnoun\n", "cp932")
    (tmp_path / "examples.txt").write_text("{選挙/上場}[をにらんで]準備する。\n{敵/彼}<をにらんで>黙った。\n")
    assert (
        run("train", "functional", "examples.txt", "--lexicon", "mine.tsv", "-o", "model", cwd=tmp_path).returncode == 0
    )
    text = "総選挙を睨みまして準備する。\n相手をにらんで黙った。"
    for setting, usages in ("model = 'model'", ["functional", "content"]), ("lexicon = 'mine.tsv'", None):
        (tmp_path / "config.toml").write_text(f"[stages.functional]\n{setting}")
        sentences = json_lines(run("--stages", "functional", "--config", tmp_path / "config.toml", stdin=text))
        found = [e for s in sentences for e in s["functional_expressions"] if e["canonical"] == "を睨んで"]
        assert [e["usage"] for e in found] == usages if usages else len(found) == 2
