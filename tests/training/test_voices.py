import hashlib

from kakari.models.case.voice import FORMAT
from kakari.training.frames.voices import train_voices

SENSES = {"passive": "弟が犬に{}られた。", "honorific": "先生はもう{}られましたか。"}


def test_labelled_lines_are_found_by_their_hashes_and_learned(tmp_path, capsys):
    lines = {
        form.format(verb): sense for verb in ("見", "調べ", "止め", "助け", "比べ") for sense, form in SENSES.items()
    }
    rows = [f"{hashlib.sha256(t.encode()).hexdigest()[:10]}\t{t.index('られ')}\t{sense}" for t, sense in lines.items()]
    (tmp_path / "labels.tsv").write_text("\n".join(["line\toffset\tsense", *rows]))
    (tmp_path / "raw.txt").write_text("\n".join([*lines, "雨に降られた。"]))
    train_voices(tmp_path / "labels.tsv", [tmp_path / "raw.txt"], tmp_path / "voice")
    assert "{('honorific', 'honorific'): 5, ('passive', 'passive'): 5}" in capsys.readouterr().err
    assert FORMAT.open(tmp_path / "voice").arrays["weights"].any()
