import msgpack
import zmq
from hypothesis import given
from hypothesis import strategies as st
from support import REPOSITORY, Peer, rounded

from kakari.protocol import limits


def test_a_plain_req_socket_gets_what_the_analyzer_gives(daemon, analyzer):
    texts = [(REPOSITORY / "examples/sample.txt").read_text(), "", "象は鼻が長い。"]
    with Peer(daemon.endpoint, zmq.REQ) as peer:
        reply = peer.ask(id="first", op="analyze", texts=texts)
    assert reply == {"v": 1, "id": "first", "ok": True, "results": rounded([analyzer.analyze(text) for text in texts])}


def test_a_dealer_has_many_requests_in_flight(daemon):
    with Peer(daemon.endpoint) as peer:
        for number in range(200):
            peer.send(id=number, op="analyze", texts=[f"{number}個"], stages=["morphology"])
        replies = [peer.receive() for _ in range(200)]
    assert {reply["id"]: reply["results"][0][0]["text"] for reply in replies} == {n: f"{n}個" for n in range(200)}


def test_stage_names_are_checked_even_with_nothing_to_analyse(daemon):
    with Peer(daemon.endpoint) as peer:
        assert peer.ask(op="analyze", texts=[])["results"] == []
        assert peer.ask(op="analyze", texts=[], stages=["nope"])["error"]["code"] == "unknown_stage"


def test_an_overlong_line_is_an_error_of_its_own(daemon):
    with Peer(daemon.endpoint) as peer:
        [long], [short] = peer.ask(op="analyze", texts=["あ" * 2001, "雨"], split="line")["results"]
    assert (long.keys(), long["errors"][0]["code"]) == ({"text", "line", "offset", "errors"}, "too_long")
    assert "tokens" in short


def test_a_lone_surrogate_becomes_a_replacement_character(daemon):
    request = {"v": 1, "op": "analyze", "texts": ["雨\ud800だ"]}
    with Peer(daemon.endpoint) as peer:
        peer.socket.send(msgpack.packb(request, unicode_errors="surrogatepass"))
        assert peer.receive()["results"][0][0]["text"] == "雨\ufffdだ"


def test_status_describes_the_daemon(daemon):
    status = daemon.status()
    assert status["stages"]["dependency"]["provides"] == ["bunsetsu"]
    assert status["limits"]["sentence_characters"] == 2000
    assert {"parser", "vectors"} <= status["models"].keys()
    assert len(set(daemon.worker_pids())) == 2


@given(st.lists(st.binary(), min_size=1, max_size=3))
def test_any_bytes_get_exactly_one_reply(daemon, frames):
    with Peer(daemon.endpoint) as peer:
        peer.socket.send_multipart(frames)
        assert msgpack.unpackb(peer.socket.recv_multipart()[-1])["ok"] is False
        assert peer.ask(id="next", op="status")["id"] == "next"


def test_a_frame_past_the_hard_cap_drops_only_its_connection(daemon):
    with Peer(daemon.endpoint) as peer, peer.socket.get_monitor_socket(zmq.EVENT_DISCONNECTED) as monitor:
        peer.socket.send(bytes(limits.MAX_FRAME_BYTES + 1))
        assert monitor.poll(20_000)
    assert daemon.status()["ok"]
