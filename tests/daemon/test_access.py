import signal
import socket
import stat

import pytest
from support import json_lines, run, wait_until

import kakari


def test_the_default_endpoint_is_private_and_the_command_line_finds_it(start, folder):
    env = {"XDG_RUNTIME_DIR": str(folder)}
    daemon = start(endpoint="default", env=env)
    assert stat.S_IMODE((folder / "kakari").stat().st_mode) == 0o700
    assert json_lines(run(stdin="雨だ。", env=env))[0]["bunsetsu"]
    assert daemon.status()["counters"]["sentences"] == 1


def test_a_default_folder_that_others_can_enter_is_not_used(folder):
    (folder / "kakari").mkdir()
    (folder / "kakari").chmod(0o755)
    env = {"XDG_RUNTIME_DIR": str(folder)}
    assert "only you can enter" in run("serve", env=env).err
    done = run("--stages", "morphology", stdin="雨", env=env)
    assert (done.returncode, "not using the daemon" in done.err) == (0, True)


def test_a_second_daemon_refuses_and_leaves_the_first_alone(daemon):
    done = run("serve", "--bind", daemon.endpoint)
    assert (done.returncode, "already running" in done.err) == (1, True)
    assert daemon.status()["ok"]


def test_a_stale_socket_is_cleared(start, folder):
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(folder / "socket"))
    assert start().status()["ok"]


def test_a_regular_file_is_never_deleted(folder):
    (folder / "notes").write_text("mine")
    assert "not a socket" in run("serve", "--bind", f"ipc://{folder}/notes").err
    assert (folder / "notes").read_text() == "mine"


@pytest.mark.parametrize("host", ["*", "0.0.0.0", "[::]", "eth0"])
def test_tcp_beyond_loopback_needs_keys(host):
    done = run("serve", "--bind", f"tcp://{host}:no-such-port")  # could not bind even if it tried
    assert (done.returncode, "--insecure" in done.err) == (1, True)


def test_curve_admits_only_listed_clients(start, folder):
    for name in "daemon", "clients/friend", "stranger":
        assert run("keys", folder / name).returncode == 0
    assert stat.S_IMODE((folder / "daemon.key_secret").stat().st_mode) == 0o600
    assert "not overwriting" in run("keys", folder / "daemon").err
    keys = "--secret-key", folder / "daemon.key_secret", "--client-keys", folder / "clients"
    daemon = start(*keys, endpoint="tcp://127.0.0.1:*")

    def ask(name, timeout=60):
        options = {"key": folder / f"{name}.key_secret", "server_key": folder / "daemon.key"} if name else {}
        with kakari.Client(daemon.endpoint, timeout=timeout, **options) as client:
            return client.analyze("雨", ["morphology"])

    assert ask("clients/friend")
    for name in "stranger", None:
        with pytest.raises(kakari.KakariError) as refusal:
            ask(name, timeout=2)
        assert refusal.value.code == "unreachable"
    (folder / "stranger.key").rename(folder / "clients/stranger.key")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.events("reloaded"))
    assert ask("stranger")


def test_systemd_hears_when_the_daemon_is_ready(start, folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(folder / "notify"))
        start(env={"NOTIFY_SOCKET": str(folder / "notify")})
        assert systemd.recv(100) == b"READY=1"
