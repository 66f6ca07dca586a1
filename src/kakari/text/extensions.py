"""What becomes of bytes that a decoder does not know.

In EUC-JP and ISO-2022-JP, Windows and browsers write ① and 髙 in the rows that JIS X 0208 leaves empty, just where
CP932 has them. Python's decoders stop there, and its euc_jis_2004 reads 髙 as another kanji.
"""

import codecs
from contextlib import suppress

BAD_BYTES = "\udcff"  # no decoder yields a lone surrogate, so it can mark damage
MARK_BAD_BYTES = "kakari-mark"  # the error handler's name

_SINGLE_SHIFT = 0x8F  # begins EUC-JP's three-byte characters


def _read_or_mark(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding == "euc_jp":
        size, cells = 3 if error.object[error.start] == _SINGLE_SHIFT else 2, range(0xA1, 0xFF)
    elif error.encoding.startswith("iso2022_jp"):
        size, cells = 2, range(0x21, 0x7F)
    else:
        return BAD_BYTES, error.end
    code = bytes(error.object[error.start : error.start + size])
    if len(code) < size or code[-2] not in cells or code[-1] not in cells:
        return BAD_BYTES, error.end
    return _character(code[:-2], cells.index(code[-2]), cells.index(code[-1])), error.start + size


def _character(shift: bytes, row: int, cell: int) -> str:
    """As Windows has it, or else as JIS X 0213 does. Rows and cells count from 0."""
    if not shift:
        lead, trail = divmod(94 * row + cell, 188)
        with suppress(UnicodeDecodeError):
            return bytes([lead + (0x81 if lead < 31 else 0xC1), trail + (0x40 if trail < 63 else 0x41)]).decode("cp932")
    with suppress(UnicodeDecodeError):
        return (shift + bytes([0xA1 + row, 0xA1 + cell])).decode("euc_jis_2004")
    return BAD_BYTES


codecs.register_error(MARK_BAD_BYTES, _read_or_mark)
