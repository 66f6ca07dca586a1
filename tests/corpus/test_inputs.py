"""A job's results follow its input, models and dictionaries, wherever they are computed."""

import gzip
import json
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from support import run, wait_until

from kakari.corpus.executors import start_workers
from kakari.models.core.store import SHIPPED
from kakari.protocol.cores import usable_cores

WAKATI = "--format", "wakati", "--workers", "1"


def written(folder):
    return "".join(path.read_text() for path in sorted(folder.glob("0*")))


@pytest.fixture
def job(tmp_path):
    (tmp_path / "text").write_text("雨傘屋敷だ。\n")
    (tmp_path / "words.csv").write_text("雨傘屋敷,アマガサヤシキ\n")
    (tmp_path / "config.toml").write_text("[stages.morphology]\nuser_dictionary = 'words.csv'")
    return tmp_path


def test_a_pipe_is_read_and_another_pipe_is_another_job(tmp_path):
    done = run("corpus", "/dev/stdin", *WAKATI, "-o", tmp_path, stdin=gzip.compress("雨だ。\n".encode()))
    assert (done.returncode, written(tmp_path)) == (0, "雨 だ 。\n")
    assert {path.name for path in tmp_path.iterdir()} == {".job", ".versions", "00000-00000.wakati"}
    assert "other files" in run("corpus", "/dev/stdin", *WAKATI, "-o", tmp_path, stdin="風だ。").err


def test_a_bad_line_of_standard_input_is_placed_there(tmp_path):
    done = run("corpus", "-", *WAKATI, "--encoding", "utf-8", "-o", tmp_path, stdin=b"rain\n\xff\n")
    assert (done.returncode, done.err) == (1, "kakari: -:2: bytes that are not valid utf-8\n")


def test_a_changed_dictionary_is_named_and_refused(job):
    command = "corpus", "text", *WAKATI, "--config", "config.toml", "-o", "out"
    assert (run(*command, cwd=job).returncode, written(job / "out")) == (0, "雨傘屋敷 だ 。\n")
    (job / "words.csv").write_text("傘屋,カサヤ\n")
    done = run(*command, cwd=job)
    assert (done.returncode, "changed: user_dictionary of morphology" in done.err) == (1, True)


def test_a_changed_model_is_named_and_refused(job):
    command = "corpus", "text", "--format", "cabocha", "--workers", "1", "-o", "out"
    assert run(*command, cwd=job).returncode == 0
    record = job / "out/.versions"
    versions = json.loads(record.read_text())
    assert versions["parser model"] == json.loads((SHIPPED / "parser/manifest.json").read_text())["fingerprint"]
    record.write_text(json.dumps(versions | {"parser model": "that of another installation"}))
    done = run(*command, cwd=job)
    assert (done.returncode, "changed: parser model" in done.err) == (1, True)


def test_a_shared_model_is_what_it_was_when_the_run_began(tmp_path):
    model = shutil.copytree(SHIPPED / "coordination", tmp_path / "model")
    before = {path.name: path.read_bytes() for path in model.iterdir()}
    (model / "notes.txt").write_text("no part of it")
    with start_workers(1) as workers:
        shared = workers.share(model)
        next(model.glob("*.npy")).write_bytes(b"retrained")
        assert {path.name: path.read_bytes() for path in shared.path().iterdir()} == before
        assert workers.share(model).checksum != shared.checksum


def test_dask_workers_get_each_runs_settings_and_their_death_is_explained(job, trouble):
    (elsewhere := job / "elsewhere").mkdir()
    dask, contact = Path(sys.executable).with_name("dask"), job / "scheduler.json"
    common = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", contact
    env = {"DASK_TEMPORARY_DIRECTORY": str(elsewhere), "DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}
    with ExitStack() as stack:
        for role in ["scheduler", "--port", "0"], ["worker", "--nthreads", "1", "--no-nanny"]:
            options = {"cwd": elsewhere, "env": os.environ | trouble | env, "stderr": subprocess.DEVNULL}
            stack.callback(stack.enter_context(subprocess.Popen([dask, *role, *common], **options)).kill)
        address = json.loads(wait_until(lambda: contact.exists() and contact.read_text()))["address"]

        def corpus(*arguments):
            env = trouble | {"KAKARI_CONFIG": "config.toml"}
            return run("corpus", "text", *WAKATI, "--scheduler", address, *arguments, cwd=job, env=env)

        assert (corpus("-o", "first").returncode, written(job / "first")) == (0, "雨傘屋敷 だ 。\n")
        (job / "words.csv").write_text("雨傘屋敷だ,アマガサヤシキダ\n")
        assert (corpus("-o", "second").returncode, written(job / "second")) == (0, "雨傘屋敷だ 。\n")
        assert not list(elsewhere.rglob("words.csv")), "a run takes its files away again"
        (job / "text").write_text("segfault")
        done = corpus("--stages", "trouble", "-o", "third")
        assert (done.returncode, "run the command again" in done.err, "Traceback" in done.err) == (1, True, False)
        assert list(elsewhere.rglob("words.csv")), "the worker died with a copy of its own"


@pytest.mark.parametrize(
    ("group", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "9900000 100000"}, 16),
        ("0::/slice/unit", {"slice/cpu.max": "300000 100000", "slice/unit/cpu.max": "max 100000"}, 3),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
        ("1:cpu,acct:/docker/id", {"cpu,acct/cpu.cfs_quota_us": "500", "cpu,acct/cpu.cfs_period_us": "1000"}, 1),
    ],
)
def test_the_count_of_cores_heeds_affinity_and_quotas(tmp_path, monkeypatch, group, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(16)), raising=False)
    for name, text in {"proc/self/cgroup": group, **{f"sys/fs/cgroup/{n}": text for n, text in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert usable_cores(tmp_path) == cores


def test_documents_are_read_as_analyze_reads_them_and_another_field_is_another_job(tmp_path):
    (tmp_path / "rows").write_text('a,b\n雨だ。,"風が吹\nく。"\n雪だ。,晴れだ。\n')
    options = "rows", "--input", "csv", "--split", "paragraph", "--stages", "morphology", "--field"
    job = "--shard-characters", "3", "--workers", "1", "-o", "out"
    assert run("corpus", *options, "b", *job, cwd=tmp_path).returncode == 0
    found = [(s["row"], s["line"], s["text"]) for s in map(json.loads, written(tmp_path / "out").splitlines())]
    assert found == [(1, 2, "風が吹\nく。"), (2, 4, "晴れだ。")]
    assert "other files" in run("corpus", *options, "a", *job, cwd=tmp_path).err
