import json
import subprocess
import sys
from importlib.util import find_spec

import pytest
from support import json_lines, run, texts_of

import kakari

needs_large = pytest.mark.skipif(not find_spec("transformers"), reason="needs the large extra")
SETTINGS = '[stages.dependency]\nsize = "large"\n'


@pytest.fixture
def config(tmp_path):
    (tmp_path / "large.toml").write_text(SETTINGS)
    return tmp_path / "large.toml"


@needs_large
@pytest.mark.timeout(400)  # the encoder may have to be fetched
def test_it_gives_the_same_layers_here_and_in_a_daemon_without_the_network(config, start, analyzer):
    text = "太郎は赤い本を読んだ。兄はパンを焼いて食べた。\n" + "犬と猫と、" * 120 + "鳥を飼う。"
    with kakari.Analyzer(config) as large:
        reading, eating, long = sentences = large.analyze(text, ["case"])
    assert reading.keys() == analyzer.analyze(text, ["case"])[0].keys()
    assert [unit["head"] for unit in reading["bunsetsu"]] == [3, 2, 3, -1]
    eaten = eating["predicates"][-1]
    assert {(a["case"], a["bunsetsu"]) for a in eaten["arguments"] + eaten["implicit"]} == {("ガ", 0), ("ヲ", 1)}
    assert "".join(texts_of(long, long["bunsetsu"])) == long["text"]

    daemon = start(config=SETTINGS, env={"HF_ENDPOINT": "http://127.0.0.1:9"})
    served = json_lines(run("--connect", daemon.endpoint, "--stages", "case", stdin=text))
    assert [sentence["bunsetsu"] for sentence in served[:2]] == [sentence["bunsetsu"] for sentence in sentences[:2]]


@needs_large
def test_without_the_encoder_or_the_network_the_message_says_what_to_do(config, tmp_path):
    offline = {"HF_HOME": str(tmp_path), "HF_HUB_CACHE": str(tmp_path), "HF_HUB_OFFLINE": "1"}
    done = run("--config", config, "--stages", "dependency", stdin="雨だ。", env=offline)
    assert done.returncode
    assert "run this once where huggingface.co can be reached" in done.err


def test_without_the_extra_the_message_names_it(config):
    script = "import sys; sys.modules.update(torch=None); from kakari.clients.cli.main import main; main()"
    command = [sys.executable, "-c", script, "--config", config, "--stages", "dependency"]
    done = subprocess.run(command, input="雨だ。", capture_output=True, text=True)
    assert done.returncode
    assert "`large` extra" in done.stderr


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"encoder": "some/model"}, 'goes with size = "large"'),
        ({"size": "large", "encoder": "./missing"}, "there is no folder"),
        ({"size": "large", "model": "."}, "cannot go with `model`"),
    ],
)
def test_settings_that_cannot_work_are_refused(config, settings, cause):
    config.write_text("[stages.dependency]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in settings.items()))
    done = run("--config", config, "--stages", "dependency", stdin="雨だ。")
    assert done.returncode
    assert cause in done.err
