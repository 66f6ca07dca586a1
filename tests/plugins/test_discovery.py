import pytest
from support import install_plugin, json_lines, run

PLUGIN = """
import kakari

def load(settings):
    def annotate(sentences):
        print("chatter")
        for sentence in sentences:
            sentence[{layer!r}] = {value}
    return annotate

@kakari.hookimpl
def {hook}():
    return [kakari.Stage(name="mine", requires=["tokens"], provides=[{layer!r}], load=load)]
"""


def install(folder, layer="count", value="len(sentence['tokens'])", hook="kakari_stages"):
    return install_plugin(folder, "my_plugin", PLUGIN.format(layer=layer, value=value, hook=hook))


def test_a_plugin_runs_with_its_settings_although_another_fails_to_import(tmp_path):
    install_plugin(tmp_path, "broken", "import no_such_module")
    env = install(tmp_path, value="settings['factor'] * len(sentence['tokens'])")
    (tmp_path / "config.toml").write_text("[stages.mine]\nfactor = 10")
    done = run("--stages", "mine", "--config", tmp_path / "config.toml", stdin="雨が降る", env=env)
    assert (done.returncode, json_lines(done)[0]["count"]) == (0, 30)
    assert "'broken'" in done.err
    assert "no_such_module" in done.err
    assert "my_plugin" in run("stages", env=env).out


def test_a_misspelt_hook_names_the_plugin(tmp_path):
    done = run(stdin="雨", env=install(tmp_path, hook="kakari_stage"))
    assert done.returncode == 1
    assert "plugin 'my_plugin'" in done.err
    assert "unknown hook 'kakari_stage'" in done.err


def test_a_replacement_parser_serves_the_default_stages(tmp_path):
    whole = "[{'start': 0, 'end': len(sentence['text']), 'head': -1, 'relation': 'dependency'}]"
    env = install(tmp_path, "bunsetsu", whole)
    assert "both provide 'bunsetsu'" in run(stdin="雨が降る", env=env).err
    done = run(stdin="雨と雪が降る", env=env | {"KAKARI_DISABLE": "dependency"})
    assert (done.returncode, len(json_lines(done)[0]["bunsetsu"])) == (0, 1)


@pytest.mark.parametrize("is_local", [True, False])
def test_validate_runs_whichever_stage_provides_the_layer(tmp_path, start, is_local):
    verdict = "{'verdict': 'ok', 'score': len(sentence['_source']['tokens']) / 10, 'triples': []}"
    env = install(tmp_path, "validation", verdict) | {"KAKARI_DISABLE": "validation"}
    where = ["--local"] if is_local else ["--connect", start(env=env).endpoint]
    done = run("validate", *where, stdin="雨が降る\t雪が降る\n", env=env)
    assert json_lines(done) == [{"verdict": "ok", "score": 0.3, "triples": []}]


def test_validate_is_refused_when_no_stage_provides_the_layer():
    done = run("validate", stdin="雨", env={"KAKARI_DISABLE": "validation,paraphrase"})
    assert (done.returncode, done.err) == (2, "kakari: no stage provides the layer 'validation'\n")
