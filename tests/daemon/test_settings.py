import pytest
from support import run

from kakari import Analyzer, KakariError
from kakari.daemon.settings import load_settings


def test_flags_beat_the_environment_which_beats_the_file(tmp_path, monkeypatch):
    (config := tmp_path / "config.toml").write_text("workers = 3\ndeadline = 3\nqueue = 3\nclient_keys = 'keys'")
    monkeypatch.setenv("KAKARI_WORKERS", "4")
    monkeypatch.setenv("KAKARI_DEADLINE", "4")
    settings = load_settings(config, {"workers": 5, "deadline": None})
    assert (settings.workers, settings.deadline, settings.queue, settings.client_keys) == (5, 4, 3, tmp_path / "keys")


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ("worker = 2", "Did you mean 'workers'"),
        ("workers = 0", "`workers` must be a whole number"),
        ("workers = ", "config.toml: not valid TOML"),
        ("disable = ['dependancy']", "Did you mean 'dependency'"),
        ("[stages.dependancy]", "Did you mean 'dependency'"),
        ("[stages.dependency]\nmodle = 'x'", "Did you mean 'model'"),
        ("[stages.dependency]\nmodel = 'nowhere'", "nowhere/manifest.json"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, toml, words):
    (tmp_path / "config.toml").write_text(toml)
    with pytest.raises(KakariError, match=words):
        Analyzer(tmp_path / "config.toml").analyze("雨")


def test_a_daemon_that_cannot_load_says_why_and_cleans_up(folder, trouble):
    (folder / "config.toml").write_text("[stages.trouble]\nrefuse = true")
    done = run("serve", "--bind", f"ipc://{folder}/socket", "--config", folder / "config.toml", env=trouble)
    assert (done.returncode, "'troublemaker'" in done.err, "told to refuse" in done.err) == (1, True, True)
    assert not (folder / "socket").exists()
