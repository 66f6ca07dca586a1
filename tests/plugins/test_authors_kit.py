import json
import os
import subprocess
import sys

import pytest
from support import REPOSITORY, run

import kakari
from kakari.testing import check_stage

EXAMPLES = REPOSITORY / "examples"


def stage(change, **layers):
    def load(settings):
        return lambda sentences: [change(sentence, sentences) for sentence in sentences]

    return kakari.Stage(name="mine", load=load, **{"requires": ["tokens"], "provides": ["mine"], **layers})


def test_a_sound_stage_passes():
    [sentence] = check_stage(stage(lambda s, _: s.update(mine=len(s["tokens"]))), ["雨が降る"])
    assert sentence["mine"] == 3


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda s, _: None, "without 'mine'"),
        (lambda s, _: s.update(mine=1, other=2), "added 'other'"),
        (lambda s, _: s.update(mine={1}), "will not pack"),
        (lambda s, _: s.update(mine=s["tokens"][0]), "IndexError"),
        (lambda s, _: s.update(mine=s["bunsetsu"]), "KeyError"),
        (lambda s, _: s.update(mine=s["tokens"].clear()), "changed 'tokens'"),
        (lambda s, batch: s.update(mine=len(batch)), "depends on the batch"),
    ],
)
def test_a_faulty_stage_is_caught(change, words):
    with pytest.raises(AssertionError, match=words):
        check_stage(stage(change))


def test_the_example_package_installs_and_runs_in_the_daemon(start, tmp_path):
    install = [
        "install",
        "--quiet",
        "--no-index",
        "--no-build-isolation",
        "--target",
        tmp_path,
        EXAMPLES / "kakari-politeness",
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    with kakari.Client(start(env={"PYTHONPATH": str(tmp_path)}).endpoint) as client:
        sentences = client.analyze("雨が降ります。彼は「降ります」と言った。大雨。", ["politeness"])
    assert [sentence["politeness"] for sentence in sentences] == ["polite", "plain", None]


def test_the_python_examples(daemon):
    def output(script, text):
        env = os.environ | {"KAKARI_ENDPOINT": daemon.endpoint}
        return subprocess.check_output([sys.executable, EXAMPLES / script], input=text, env=env, text=True)

    assert output("prepare_mt.py", "本を読んだ。\n\n") == "本 を <ガ:writer> 読ん だ 。\n\n"
    assert output("prepare_mt.py", "兄はパンを焼いて食べた。").endswith(" <ヲ:パン> 食べ た 。\n")
    assert json.loads(output("feed_tts.py", "雨が\n")) == [["ア", "H"], ["メ", "L"], ["ガ", "L"]]


def test_help_version_and_completion():
    assert run("--version").out == f"kakari {kakari.__version__}\n"
    assert "echo 象は鼻が長い。 | kakari" in run("--help").out
    for words, completed in ("kakari se", "serve"), ("kakari --format cab", "cabocha"):
        env = {"_KAKARI_COMPLETE": "bash_complete", "COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
        assert run(env=env).out == f"plain,{completed}\n"
