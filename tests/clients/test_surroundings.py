"""The clients without a home, without standard streams, without POSIX, and with layers that are not JSON."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import KAKARI, json_lines, run

import kakari

LIKE_WINDOWS = """
import os, signal, socket, subprocess, sys
sys.modules.update(fcntl=None, resource=None, termios=None, pwd=None)
del os.fork, os.getuid, os.killpg, signal.SIGHUP
from kakari.clients.cli.main import main
main()
"""


@pytest.mark.parametrize("error", [RuntimeError("no home"), PermissionError()])
def test_the_analyzer_needs_no_home_and_no_working_folder(monkeypatch, tmp_path, error):
    class Home(type(Path())):
        def __truediv__(self, _):
            raise error

    monkeypatch.delenv("XDG_CONFIG_HOME")
    monkeypatch.setattr(Path, "home", Home)
    monkeypatch.chdir(tmp_path)
    tmp_path.rmdir()
    assert kakari.Analyzer().analyze("雨", ["morphology"])[0]["tokens"]


@pytest.mark.parametrize(
    ("redirection", "status", "out", "err"),
    [
        ("<&-", 1, "", "kakari: standard input is closed\n"),
        (">&-", 1, "", "kakari: standard output is closed\n"),
        ("2>&-", 0, "雨 だ\n", ""),
        ("<&- >&- 2>&-", 1, "", ""),
        ("nowhere - 2</dev/null", 1, "雨 だ\n", ""),  # the complaint cannot be written, and the work goes on
    ],
)
def test_closed_standard_streams(daemon, redirection, status, out, err):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *KAKARI, "--connect", daemon.endpoint, "--format", "wakati"]
    done = subprocess.run(command, input="雨だ", capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (status, out, err)


def test_without_posix_all_but_the_daemon_works(start, light):
    def windows(*arguments):
        command = [sys.executable, "-c", LIKE_WINDOWS, *arguments]
        done = subprocess.run(command, input="雨だ", capture_output=True, text=True, env=os.environ)
        return done.returncode, done.stdout + done.stderr

    endpoint = start(endpoint="tcp://127.0.0.1:*", env=light).endpoint
    assert windows("--format", "wakati") == windows("--format", "wakati", "--connect", endpoint) == (0, "雨 だ\n")
    for command, status, words in ("--help", 0, "corpus"), ("serve", 1, "forks its workers"), ("status", 3, "tcp://"):
        answered, output = windows(command)
        assert (answered, words in output, "Traceback" in output) == (status, True, False)


def test_a_layer_that_is_not_json_fails_only_its_sentence(daemon):
    faults = ["bytes", "nested 300", "nested 1022", "nested 5000"]
    done = run("--connect", daemon.endpoint, "--stages", "trouble", stdin="\n".join([*faults, "雨"]))
    *failed, whole = json_lines(done)
    assert [sentence.keys() for sentence in failed] == [{"text", "line", "offset", "tokens", "errors"}] * 4
    assert (whole["trouble"], done.returncode, len(done.err.splitlines())) == ("fine", 1, 4)
    assert all("'trouble'" in json.dumps(sentence["errors"]) for sentence in failed)
    with kakari.Client(daemon.endpoint) as client:
        assert client.analyze("bytes", ["trouble"])[0]["trouble"] == {b"a": 1}
