"""No reload can end the daemon, block the next, or leave a removed key in force."""

import os
import re
import shutil
import signal
import sys

import pytest
from support import is_running, wait_until
from zmq.auth.certs import create_certificates

import kakari


def reload(daemon, outcome):
    before = len(daemon.events(outcome))
    daemon.process.send_signal(signal.SIGHUP)
    return wait_until(lambda: daemon.events(outcome)[before:])[0]


def label(daemon):
    with kakari.Client(daemon.endpoint) as client:
        return client.analyze("雨", ["trouble"])[0]["trouble"]


def test_a_lost_working_folder_an_unknown_home_and_a_load_that_hangs(start, light, folder):
    (working := folder / "working").mkdir()
    daemon = start(env=light, before=f"cd {working}")
    working.rmdir()
    daemon.config.write_text("[stages.trouble]\nlabel = 'second'")
    reload(daemon, "reloaded")
    assert label(daemon) == "second"

    daemon.config.write_text("secret_key = '~nosuchuser/key'")
    assert "~nosuchuser" in reload(daemon, "reload_failed")["reason"]

    daemon.config.write_text(f"[stages.trouble]\nload_after = '{folder}/never'")
    daemon.process.send_signal(signal.SIGHUP)
    hung = wait_until(lambda: re.search(r"loading in (\d+)", daemon.log))[1]
    assert label(daemon) == "second"
    daemon.config.write_text("[stages.trouble]\nlabel = 'third'")
    reload(daemon, "reloaded")
    assert (label(daemon), is_running(hung)) == ("third", False)


def test_a_removed_key_is_refused_whatever_else_is_wrong(start, light, folder):
    (admitted := folder / "clients").mkdir()
    for name in "daemon", "first", "last":
        create_certificates(folder, name)
    for name in "first", "last":
        shutil.copy(folder / f"{name}.key", admitted)
    keys = "--secret-key", folder / "daemon.key_secret", "--client-keys", admitted
    daemon = start(*keys, endpoint="tcp://127.0.0.1:*", env=light)

    def client(name, **options):
        pair = {"key": folder / f"{name}.key_secret", "server_key": folder / "daemon.key"}
        return kakari.Client(daemon.endpoint, **pair, **options)

    with client("first") as first, client("last") as last:
        assert first.analyze("雨")
        (admitted / "first.key").unlink()
        (admitted / "damaged.key").write_text("no key")
        daemon.config.write_text("not toml")
        reload(daemon, "reload_failed")
        with pytest.raises(kakari.KakariError, match="revoked"):
            first.analyze("雨")
        assert last.analyze("雨")

        for key in admitted.iterdir():
            key.unlink()
        daemon.config.write_text("")
        reload(daemon, "reloaded")
        with pytest.raises(kakari.KakariError, match="revoked"):
            last.analyze("雨")
    with client("last", timeout=0.5) as again, pytest.raises(kakari.KakariError) as refusal:
        again.analyze("雨")
    assert refusal.value.code == "unreachable"


@pytest.mark.skipif(sys.platform != "linux", reason="abstract sockets are Linux's")
def test_an_abstract_socket_works_with_a_warning(start, light, daemon):
    abstract = start(endpoint=f"ipc://@kakari-test-{os.getpid()}", env=light)
    assert (label(abstract), len(abstract.events("open_to_all_users"))) == ("fine", 1)
    assert not daemon.events("open_to_all_users")
