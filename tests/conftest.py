import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from support import FIXTURES, Daemon, install_plugin

import kakari
from kakari.plugins.discovery import discover

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=30_000)
settings.load_profile("seeded")  # `--hypothesis-profile long` overrides it


@pytest.fixture(scope="session", autouse=True)
def apart_from_the_user():
    """Their own daemon and settings must not take part."""
    with tempfile.TemporaryDirectory() as home, pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("KAKARI_")]:
            patch.delenv(name)
        patch.setenv("XDG_RUNTIME_DIR", home)
        patch.setenv("XDG_CONFIG_HOME", home)
        yield


@pytest.fixture
def folder():
    """Shorter than tmp_path, since a socket's path holds about a hundred bytes."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture(scope="session")
def analyzer():
    with kakari.Analyzer() as analyzer:
        yield analyzer


@pytest.fixture(scope="session")
def trouble(tmp_path_factory):
    """The environment in which the troublemaker plugin is installed."""
    return install_plugin(tmp_path_factory.mktemp("site"), "troublemaker", (FIXTURES / "troublemaker.py").read_text())


@pytest.fixture(scope="session")
def daemon(trouble):
    """For tests that leave it as they found it."""
    with tempfile.TemporaryDirectory() as name:
        daemon = Daemon(Path(name), env=trouble)
        yield daemon
        daemon.stop()


@pytest.fixture(scope="session")
def light(trouble):
    """The same, with no built-in stage but morphology, so that a daemon starts in a moment."""
    others = [offer.stage.name for offer in discover(print) if offer.stage.name != "morphology"]
    return trouble | {"KAKARI_DISABLE": ",".join(others)}


@pytest.fixture
def start(folder, trouble):
    """Start daemons of a test's own."""
    started = []

    def start(*arguments, env=None, **options):
        started.append(Daemon(folder, *arguments, env=trouble | (env or {}), **options))
        return started[-1]

    yield start
    for daemon in started:
        daemon.process.terminate()
        daemon.process.send_signal(2)  # a second signal skips the draining
        daemon.process.wait()
