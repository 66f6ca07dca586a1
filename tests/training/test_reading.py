from support import run


def test_a_user_trains_readings_and_accents(tmp_path):
    (tmp_path / "list.txt").write_text("1:明日は雨が降る。,^ミョ]ーニチワ#ア[メガ#フ[ル$\n" * 10)
    assert run("train", "reading", "list.txt", "-o", "m", cwd=tmp_path).returncode == 0
    (tmp_path / "config.toml").write_text("[stages.reading]\nmodel = 'm'")
    done = run("--format", "prosody", "--config", tmp_path / "config.toml", stdin="明日は雨が降る。")
    assert done.out == "^ミョ]ーニチワ#ア[メガ#フ[ル$\n"
