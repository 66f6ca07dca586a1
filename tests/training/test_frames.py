import json

from support import FIXTURES, json_lines, run

from kakari.models.case.dictionary import load_dictionary
from kakari.training.frames.growth import grow
from kakari.training.frames.train import train_frames
from kakari.training.observations import RawText
from kakari.training.structures import Structure

THESAURUS = load_dictionary(None, None).thesaurus


def test_later_steps_add_second_subjects_outer_relations_and_interchangeable_cases():
    def frames(*structures, is_first_order=False):
        return grow([(structure, 10) for structure in structures], THESAURUS, is_first_order).frames

    long = Structure("長い", {"ガ": "鼻"}, "ガ", "象", None)
    assert frames(long)[0].cases["ガ2"] == {"象": 10}
    assert "ガ2" not in frames(long, is_first_order=True)[0].cases
    running = Structure("営む", {"ガ": "母", "ヲ": "業務"}, "ヲ", None, None)
    clauses = [Structure("営む", {"ヲ": "業務"}, "ヲ", None, noun) for noun in ("免許", "父")]
    assert frames(running, *clauses)[0].cases["外の関係"] == {"免許": 10}
    asking = [Structure("求める", {case: "経緯", "ヲ": "説明"}, "ヲ", None, None) for case in ("ノ", "ニツイテ")]
    assert frames(*asking)[0].interchangeable == [("ノ", "ニツイテ")]


def test_a_user_grows_frames_from_raw_text(tmp_path):
    lines = [f"{who}が{what}を積んだ。" for who in ("彼", "父", "姉") for what in ("荷物", "貨物", "経験", "体験")]
    (tmp_path / "raw.txt").write_text("\n".join(lines))
    done = run("train", "frames", "raw.txt", "--from-scratch", "--workers", 1, "-o", "frames", cwd=tmp_path)
    assert done.returncode == 0
    assert "too small to replace them" in done.err
    (config := tmp_path / "config.toml").write_text("[stages.case]\nmodel = 'frames'")
    objects = [
        set(line.split()[1:])
        for line in run("lookup", "frames", "積む", "--config", config).out.splitlines()
        if "ヲ*" in line
    ]
    assert sorted(objects, key=min) == [{"経験", "体験"}, {"荷物", "貨物"}]
    assert (
        json_lines(run("--stages", "case", "--config", config, stdin="本を読む。"))[0]["predicates"][0]["frame"] is None
    )


def test_a_users_text_adds_to_the_shipped_frames(tmp_path):
    endings = "データをリファクタリングした。", "スタックを積んだ。"
    (tmp_path / "raw.txt").write_text("\n".join(f"{who}が{end}" for who in ("彼", "父", "姉") for end in endings))
    assert run("train", "frames", "raw.txt", "--workers", 1, "-o", "frames", cwd=tmp_path).returncode == 0
    shipped, own = load_dictionary(None, None), load_dictionary(tmp_path / "frames", None)
    assert len(own.predicates) == len(shipped.predicates) + 1
    assert own.unpack("食べる") == shipped.unpack("食べる")
    *kept, added = own.unpack("積む")
    assert (kept, list(added.cases["ヲ"])) == (shipped.unpack("積む"), ["スタック"])
    assert "wikinews.txt.xz" in (tmp_path / "frames/manifest.json").read_text()


def test_a_retrained_folder_is_read_again_in_the_same_process(tmp_path):
    for verb, sentence in ("積む", "荷物を積んだ。"), ("読む", "本を読んだ。"):
        (tmp_path / "raw.txt").write_text("\n".join(f"{who}が{sentence}" for who in ("彼", "父", "姉")))
        train_frames(RawText([tmp_path / "raw.txt"], workers=1), tmp_path / "frames", from_scratch=True)
        assert load_dictionary(tmp_path / "frames", None).predicates.strings() == [verb]


def test_the_manifest_records_the_command_and_the_terms_of_its_data(tmp_path):
    (tmp_path / "raw.txt").write_text("父が本を読んだ。\n姉が本を読んだ。")
    (tmp_path / "terms.toml").write_text("'raw*' = 'CC0'")
    options = (
        "--from-scratch",
        "--weight",
        "raw*=1.5",
        "--treebank",
        FIXTURES / "treebank.knp",
        "--licences",
        "terms.toml",
    )
    done = run("train", "frames", tmp_path / "raw.txt", *options, "--workers", 1, "-o", "frames", cwd=tmp_path)
    assert done.returncode == 0, done.err
    manifest = json.loads((tmp_path / "frames/manifest.json").read_text())
    wanted = "kakari train frames raw.txt --from-scratch --treebank treebank.knp --weight 'raw*=1.5' --seed 1"
    assert manifest["command"] == wanted
    assert [(data["file"], data["licence"]) for data in manifest["data"]] == [
        ("raw.txt", "CC0"),
        ("treebank.knp", "not stated"),
    ]
