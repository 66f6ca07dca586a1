import gzip
import json
import lzma
import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from support import KAKARI, is_running, json_lines, rounded, run, wait_until

OPTIONS = ["a.txt.gz", "b.txt.xz", "--stages", "dependency", "--shard-characters", "1500"]


def shards(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.glob("*.jsonl"))}


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """A folder with two files, and in `local` their shards from an undisturbed run."""
    folder = tmp_path_factory.mktemp("corpus")
    text = "".join(f"{number}個の箱を倉庫へ運んだ。雨だ。\n" for number in range(2000))
    (folder / "a.txt.gz").write_bytes(gzip.compress(text.encode()))
    (folder / "b.txt.xz").write_bytes(lzma.compress(text.encode("cp932")))
    assert run("corpus", *OPTIONS, "-o", "local", cwd=folder).returncode == 0
    return folder


def test_the_shards_are_what_the_command_line_writes(corpus):
    joined = [json.loads(line) for data in shards(corpus / "local").values() for line in data.splitlines()]
    assert joined == rounded(json_lines(run(*OPTIONS[:4], cwd=corpus)))


def test_a_killed_run_leaves_no_workers_and_resumes(corpus):
    with subprocess.Popen(
        [*KAKARI, "corpus", *OPTIONS, "-o", "killed"], cwd=corpus, stderr=subprocess.DEVNULL
    ) as process:
        wait_until(lambda: shards(corpus / "killed"))
        children = subprocess.check_output(["pgrep", "-P", str(process.pid)], text=True).split()
        process.kill()
    wait_until(lambda: not any(map(is_running, children)))
    done = {path: path.stat().st_mtime_ns for path in (corpus / "killed").glob("*.jsonl")}
    assert len(done) < len(shards(corpus / "local"))
    assert run("corpus", *OPTIONS, "-o", "killed", cwd=corpus).returncode == 0
    assert shards(corpus / "killed") == shards(corpus / "local")
    assert done == {path: path.stat().st_mtime_ns for path in done}


def test_a_folder_does_not_mix_two_jobs(corpus):
    done = run("corpus", *OPTIONS, "--split", "line", "-o", "local", cwd=corpus)
    assert (done.returncode, "other files, options or models" in done.err) == (1, True)


def test_a_dask_cluster_that_loses_a_worker_gives_the_same(corpus, tmp_path):
    dask, contact = Path(sys.executable).with_name("dask"), tmp_path / "scheduler.json"
    common = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        contact,
    ]
    with ExitStack() as stack:

        def launch(*command):
            env = os.environ | {"OMP_NUM_THREADS": "1", "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
            process = stack.enter_context(subprocess.Popen(command, cwd=corpus, env=env, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        launch(dask, "scheduler", "--port", "0", *common)
        address = json.loads(wait_until(lambda: contact.exists() and contact.read_text()))["address"]
        doomed, _ = (launch(dask, "worker", "--nthreads", "1", "--no-nanny", *common) for _ in range(2))
        job = launch(*KAKARI, "corpus", *OPTIONS, "-o", "dask", "--scheduler", address)
        assert len(wait_until(lambda: len(found := shards(corpus / "dask")) > 4 and found, 60)) < len(
            shards(corpus / "local")
        )
        doomed.kill()
        assert job.wait(90) == 0
    assert shards(corpus / "dask") == shards(corpus / "local")


def test_an_interrupted_run_does_not_wait_for_a_slow_shard(tmp_path, light):
    (tmp_path / "slow.txt").write_text("雨だ。")
    (tmp_path / "config.toml").write_text("[stages.trouble]\nseconds_a_sentence = 3600")
    command = [*KAKARI, "corpus", "slow.txt", "-o", "out", "--stages", "trouble", "--config", "config.toml"]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | light, stderr=subprocess.PIPE) as process:
        try:
            wait_until(lambda: subprocess.run(["pgrep", "-P", str(process.pid), "-f", "spawn_main"]).returncode == 0)
            process.send_signal(signal.SIGINT)  # which, unlike a terminal's, its workers do not get
            assert b"Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert not shards(tmp_path / "out")
