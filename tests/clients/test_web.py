import http.client
import json
import shutil
import subprocess
from contextlib import contextmanager
from itertools import pairwise

import pytest
from playwright.sync_api import expect, sync_playwright
from support import KAKARI, rounded, run

MARKUP = '<img src=x onerror="document.title=1">を</svg><script>見た'


@contextmanager
def serving(*arguments):
    with subprocess.Popen([*KAKARI, "web", "--port", "0", *arguments], stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process.stderr.readline().split("//")[1].strip("/\n")
        finally:
            process.kill()


@pytest.fixture(scope="module")
def address(daemon):
    with serving("--connect", daemon.endpoint) as address:
        yield address


@pytest.fixture(scope="module")
def page():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"]).new_page()


def ask(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(address)
    connection.request(
        "GET" if body is None else "POST", path, json.dumps(body) if isinstance(body, dict) else body, headers
    )
    response = connection.getresponse()
    text = response.read().decode()
    return response.status, json.loads(text) if text.startswith("{") else text


def test_the_routes_answer_as_the_wire_does(address, analyzer):
    results = [rounded(analyzer.analyze("雨だ。\ud800"))]
    assert ask(address, "/analyze", {"id": 7, "texts": ["雨だ。\ud800"]}) == (
        200,
        {"v": 1, "id": 7, "ok": True, "results": results},
    )
    assert ask(address, "/validate", {"items": [{"paraphrase": "本を読む。"}]})[1]["results"][0]["verdict"] == "ok"
    assert ask(address, "/healthz") == (200, "ok\n")
    metrics = ask(address, "/metrics")[1].splitlines()
    assert {"kakari_up 1", 'kakari_http_responses_total{route="/healthz",status="200"} 1'} <= set(metrics)


@pytest.mark.parametrize(
    ("body", "headers", "status", "code"),
    [
        (b"not json", {}, 400, "bad_request"),
        (b"[" * 100_000, {}, 400, "bad_request"),
        ({"texts": "雨"}, {}, 400, "bad_request"),
        ({"texts": [], "stages": ["nope"]}, {}, 400, "unknown_stage"),
        ({"v": 2, "texts": []}, {}, 400, "unsupported_version"),
        (b" " * ((8 << 20) + 1), {}, 413, "too_long"),
        ({"texts": []}, {"Host": "rebound.example"}, 403, "bad_request"),
        ({"texts": []}, {"Origin": "http://elsewhere.example"}, 403, "bad_request"),
    ],
    ids=range(8),
)
def test_refusals(address, body, headers, status, code):
    answered, reply = ask(address, "/analyze", body, **headers)
    assert (answered, reply["error"]["code"]) == (status, code)


def test_another_address_needs_a_token_and_a_token_is_checked():
    assert run("web", "--host", "no-such-host.invalid").returncode == 2
    with serving("--local", "--token", "secret") as address:
        statuses = [
            ask(address, "/analyze", {"texts": ["雨"]}, Authorization=f"Bearer {t}")[0] for t in ("guess", "secret")
        ]
        assert (statuses, ask(address, "/metrics")[0], ask(address, "/healthz")[0]) == ([401, 200], 401, 200)


def test_the_playground_draws_what_is_typed_and_markup_stays_text(address, page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"http://{address}/")
    page.fill("textarea", "犬と猫が走っている。")
    expect(page.locator(".label")).to_have_text(["並列", "ガ"], timeout=30_000)
    assert [page.locator(name).count() for name in (".conjunct", ".functional", ".phrase")] == [2, 1, 3]
    page.fill("textarea", MARKUP)
    expect(page.locator("h2")).to_have_text([MARKUP], timeout=30_000)
    assert (page.title(), page.locator("main img, main script").count()) == ("kakari", 0)
    assert all(url.startswith(f"http://{address}/") for url in requested)


def test_a_click_describes_a_word_and_the_json_is_on_offer(address, page):
    page.goto(f"http://{address}/")
    page.fill("textarea", "書類を送った。")
    page.click(".token:text('送っ')")
    facts = dict(zip(page.locator("dt").all_text_contents(), page.locator("dd").all_text_contents(), strict=True))
    assert (facts["Lemma"], facts["Part of speech"], facts["Reading"]) == ("送る", "動詞-一般", "オクッ")
    assert facts["Synonyms"]
    page.click("#json summary")
    expect(page.locator("#json pre")).to_contain_text('"lemma": "送る"')
    with page.expect_download() as download:
        page.click("#json a")
    assert json.loads(download.value.path().read_text())[0]["text"] == "書類を送った。"


@pytest.mark.parametrize("width", [360, 1280])
def test_the_html_format_is_one_page_that_fits_the_screen(daemon, page, width):
    text = f"{MARKUP}\n{'赤い傘とblueの靴、' * 12}を買った。\nチームプレーに貫く。\n{'ア' * 100}"
    page.set_viewport_size({"width": width, "height": 700})
    page.set_content(run("--format", "html", "--connect", daemon.endpoint, stdin=text).out)
    assert page.locator("h2").all_text_contents() == text.split("\n")
    assert (page.evaluate("document.documentElement.scrollWidth"), page.locator(".legend").count()) == (width, 1)
    boxes = [word.bounding_box() for word in page.locator("section:nth-of-type(2) .word").all()]
    assert len(boxes) > 30
    assert all(a["x"] + a["width"] <= b["x"] + 0.1 or a["y"] + a["height"] <= b["y"] for a, b in pairwise(boxes))
    assert "を" in page.locator("section:nth-of-type(3) .warning").text_content()
