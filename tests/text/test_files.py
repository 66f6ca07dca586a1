import gzip
import lzma
import random

import pytest

from kakari.protocol.errors import InputError
from kakari.text.files import decode_lines, read_lines

LINES = ["title", "象は鼻が長い。", "", "東京都庁", "ﾒﾓを取る"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc-jp", "iso2022_jp_ext"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(encoding, line_end):
    assert list(decode_lines([line_end.join([*LINES, ""]).encode(encoding)], "in")) == LINES


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line", ["猫", "はい", "東京", "テスト", "OK です"])
def test_one_short_line_is_enough_to_tell(encoding, line):
    assert list(decode_lines([f"{line}\n".encode(encoding)], "in")) == [line]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932", "euc-jp", "iso2022_jp_ext"])
def test_bytes_may_trickle_in(encoding):
    data = "\r\n".join(LINES).encode(encoding)
    assert list(decode_lines((data[i : i + 1] for i in range(len(data))), "in")) == LINES


def test_a_bad_byte_is_reported_with_its_line_and_costs_nothing_else():
    data, complaints = "雨だ。\n風".encode() + b"\xff" + "だ。\n雪だ。".encode(), []
    assert list(decode_lines([data], "in", None, complaints.append)) == ["雨だ。", "風\ufffdだ。", "雪だ。"]
    assert list(map(str, complaints)) == ["in:2: bytes that are not valid utf-8"]
    with pytest.raises(InputError, match="in:2"):
        list(decode_lines([data], "in"))


@pytest.mark.parametrize(
    "data", [b"%PDF-1.7\n", b"PK\x03\x04abc", bytes(500), random.Random(1).randbytes(3000)], ids=len
)
def test_a_binary_file_is_named_as_such(data):
    with pytest.raises(InputError, match="in: a binary file"):
        list(decode_lines([data], "in"))


@pytest.mark.parametrize("line", ["雨\0だ。", "plain\0text", "\x1b[1m雨\x1b(B"])
def test_control_characters_do_not_make_text_binary(line):
    assert list(decode_lines([f"{line}\n".encode()], "in")) == [line]


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress])
def test_compressed_files_open_and_cut_ones_are_named(tmp_path, compress):
    path, data = tmp_path / "text", compress("\n".join(LINES).encode("cp932"))
    path.write_bytes(data)
    assert list(read_lines(path)) == LINES
    path.write_bytes(data[:-12])
    with pytest.raises(InputError, match=str(path)):
        list(read_lines(path))


@pytest.mark.parametrize(
    ("data", "line"),
    [
        (b"\xfc\xe2\xb6\xb6\xa4\xb5\xa4\xf3", "髙橋さん"),
        (b"\xad\xa1\xb1\xab\xad\xea\xf9\xf5", "①雨㈱﨑"),
        (b"\xad\xa1", "①"),
        (b"\x1b$B-!1+|b66\x1b(B", "①雨髙橋"),
        ("森鷗外と𠮟る人の話".encode("euc_jis_2004"), "森鷗外と𠮟る人の話"),
    ],
)
def test_what_windows_adds_to_euc_jp_and_iso_2022_jp(data, line):
    assert list(decode_lines([data + b"\n"], "in")) == [line]
    assert list(decode_lines((bytes([byte]) for byte in data), "in")) == [line]
