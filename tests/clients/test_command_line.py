import io
import json
import os
import pty
import signal
import subprocess

import msgpack
import pytest
from support import KAKARI, json_lines, rounded, run

TEXT = "象は鼻が長い。雨だ。\n\n  赤い 傘を買った\n"


@pytest.fixture
def piped(daemon):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*KAKARI, "--connect", daemon.endpoint], bufsize=0, **pipes) as process:
        yield process
        process.kill()


def test_local_daemon_json_and_msgpack_all_agree(daemon, analyzer):
    expected = rounded(analyzer.analyze(TEXT))
    assert json_lines(run(stdin=TEXT)) == expected
    assert json_lines(run(stdin=TEXT.encode("cp932"), env={"KAKARI_ENDPOINT": daemon.endpoint})) == expected
    packed = run("analyze", "--connect", daemon.endpoint, "--format", "msgpack", stdin=TEXT).stdout
    assert list(msgpack.Unpacker(io.BytesIO(packed))) == expected


def test_line_mode_keeps_a_parallel_corpus_aligned():
    lines = ["雨だ。風だ。", "", "あ" * 2001, "a\u2028b\x85c", " "]
    done = run("--split", "line", "--stages", "morphology", stdin="\n".join(lines) + "\n")
    assert [json.loads(line)["text"] for line in done.out.splitlines()] == lines
    assert (done.returncode, "<stdin>:3: too_long" in done.err) == (1, True)


def test_an_unreadable_file_does_not_stop_the_others(tmp_path):
    (tmp_path / "a.txt").write_text("\n雨")
    (tmp_path / "b.png").write_bytes(b"\x89PNG\r\n")
    done = run("missing.txt", "b.png", "a.txt", "--stages", "morphology", cwd=tmp_path)
    assert [(s["file"], s["line"]) for s in json_lines(done)] == [("a.txt", 2)]
    assert done.err == "kakari: missing.txt: No such file or directory\nkakari: b.png: a binary file, not text\n"
    assert done.returncode == 1


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["--stages", "dependancy"], 2, "Did you mean 'dependency'"),
        (["--format", "jsno"], 2, "Did you mean 'json'"),
        (["serv"], 2, "Did you mean 'serve'"),
        (["--encoding", "klingon"], 2, "not an encoding"),
        (["--connect", "ipc://none", "--config", __file__], 2, "own settings"),
        (["--input", "csv"], 2, "needs --field"),
        (["--connect", "ipc://none"], 3, "no daemon answers"),
        (["--connect", "nonsense"], 3, "not an endpoint"),
        (["status"], 3, "no daemon answers"),
    ],
)
def test_exit_statuses(arguments, status, words):
    done = run(*arguments, stdin="雨")
    assert (done.returncode, done.out) == (status, "")
    assert words in done.err


def test_a_trickled_line_is_answered_at_once_and_ctrl_c_ends_quietly(piped):
    for text in "雨だ。", "風だ。":
        piped.stdin.write(f"{text}\n".encode())
        assert json.loads(piped.stdout.readline())["text"] == text
    piped.send_signal(signal.SIGINT)
    assert (piped.wait(), piped.stderr.read()) == (130, b"")


def test_a_closed_pipe_ends_quietly(piped):
    piped.stdout.close()
    piped.stdin.write("雨だ。\n".encode())
    assert (piped.wait(), piped.stderr.read()) == (0, b"")


def test_a_terminal_gets_the_tree(daemon):
    screen, terminal = pty.openpty()
    subprocess.run([*KAKARI, "--connect", daemon.endpoint], input="雨が降る".encode(), stdout=terminal, check=True)
    assert "雨が ──┐" in os.read(screen, 1000).decode()


def test_talking_to_a_daemon_imports_no_analyser(daemon):
    imported = run("--connect", daemon.endpoint, stdin="雨", env={"PYTHONPROFILEIMPORTTIME": "1"}).err
    assert "zmq" in imported
    assert not [name for name in ("numpy", "fugashi", "pluggy", "structlog", "kakari.models") if name in imported]


def test_status(daemon):
    assert "dependency" in run("status", "--connect", daemon.endpoint).out
    assert json_lines(run("status", "--connect", daemon.endpoint, "--format", "json"))[0]["state"] == "ready"


def test_output_is_utf8_in_any_locale():
    assert "象" in run("--help", env={"PYTHONIOENCODING": "latin-1"}).out


def test_a_row_is_one_sentence_under_line_and_knows_its_place(daemon):
    table = 'id,ja\n1,"雨だ。\n風だ。"\n2\n3,雪だ。\n'
    done = run("--connect", daemon.endpoint, "--input", "csv", "--field", "ja", "--split", "line", stdin=table)
    found = [(s["row"], s["line"], s["text"]) for s in json_lines(done)]
    assert found == [(1, 2, "雨だ。\n風だ。"), (2, 4, ""), (3, 5, "雪だ。")]
    assert (done.returncode, done.err) == (1, "kakari: <stdin>:4: no column ja: the row has 1\n")


def test_markup_read_as_text_is_remarked_on_once(daemon, tmp_path):
    (tmp_path / "a.html").write_text("<p>雨だ。\n風だ。雪だ。</p>")
    arguments = "--connect", daemon.endpoint, "a.html"
    done = run(*arguments, "a.html", cwd=tmp_path)
    assert (done.returncode, done.err.count("--input html"), json_lines(done)[0]["text"]) == (0, 1, "<p>雨だ。")
    done = run(*arguments, "--input", "html", cwd=tmp_path)
    assert [(s["line"], s["offset"], s["text"]) for s in json_lines(done)][1:] == [(2, 0, "風だ。"), (2, 3, "雪だ。")]
    assert done.err == ""


def test_no_format_lets_text_drive_a_terminal(daemon):
    screen, terminal = pty.openpty()
    command = [*KAKARI, "--connect", daemon.endpoint, "--format", "rewritten", "-", "\x1b[2J"]
    subprocess.run(command, input="\x1b[2J雨\u202eだ".encode(), stdout=terminal, stderr=terminal)
    shown = os.read(screen, 1000).decode()
    assert ("␛[2J雨␦だ" in shown, "kakari: ␛[2J: No such file" in shown) == (True, True)


def test_no_error_lets_a_file_drive_a_terminal(tmp_path):
    (tmp_path / "words.csv").write_text("来る,クル,,カ変動詞\u202e")
    done = run("--stages", "morphology", "--user-dictionary", tmp_path / "words.csv", stdin="雨")
    assert (done.returncode, "カ変動詞␦" in done.err) == (1, True)


def test_a_config_that_the_daemon_overrides_is_remarked_on(daemon):
    done = run(stdin="雨", env={"KAKARI_ENDPOINT": daemon.endpoint, "KAKARI_CONFIG": "mine.toml"})
    assert (done.returncode, "KAKARI_CONFIG is ignored" in done.err) == (0, True)


def test_validate_takes_csv_when_told_and_otherwise_says_so(daemon):
    command, text = ("validate", "--connect", daemon.endpoint), "1,000円を払う。\n本に読む。,本を読む。\n"
    assert run(*command, stdin=text).err.count("`--input csv`") == 1
    assert run(*command, stdin=text.split()[0]).err == ""
    [result] = json_lines(run(*command, "--input", "csv", stdin=text.split()[1]))
    assert [triple["case"] for triple in result["triples"]] == ["ヲ"]
