"""A program written against the released kakari keeps working. The lists are its own: see write_fixtures.py."""

import http.client
import json
import subprocess

from support import FIXTURES, KAKARI
from support.surface import breaches, surface

BODY = json.dumps({"texts": ["雨だ。"], "items": [{"paraphrase": "本を読む。"}]})


def released(name):
    return json.loads((FIXTURES / "released" / name).read_text())


def test_every_flag_name_and_field_is_still_offered(daemon):
    assert breaches(released("surface.json"), surface(daemon.endpoint)) == []


def test_an_addition_is_no_breach_but_a_removal_or_a_new_demand_is():
    old = {"f": ["--a takes 1", "needs --a"]}
    assert breaches(old, {"f": ["--a takes 1", "--b takes 1"], "g": ["needs x"]}) == []
    assert breaches(old, {}) == ["f no longer: --a takes 1"]
    assert breaches(old, {"f": [*old["f"], "needs --b"]}) == ["f now needs --b"]


def test_every_route_still_answers(daemon):
    def status(address, path, method):
        connection = http.client.HTTPConnection(address)
        connection.request(method, path, BODY if method == "POST" else None)
        return connection.getresponse().status

    routes, command = released("routes.json"), [*KAKARI, "web", "--port", "0", "--connect", daemon.endpoint]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = process.stderr.readline().split("//")[1].strip("/\n")
            statuses = {path: status(address, path, method) for path, method in routes.items()}
        finally:
            process.kill()
    assert statuses == dict.fromkeys(routes, 200)
