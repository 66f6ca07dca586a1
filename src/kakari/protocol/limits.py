"""What one request may hold. Our clients cut their input to fit well inside these."""

MAX_SENTENCE_CHARACTERS = 2_000
MAX_REQUEST_CHARACTERS = 2_000_000
MAX_TEXTS = 20_000
MAX_MESSAGE_BYTES = 8 << 20
MAX_FRAME_BYTES = 64 << 20  # the hard cap: past it libzmq drops the connection
MAX_MAP_KEYS = 64
MAX_CONTAINERS = 2 * MAX_TEXTS  # maps and arrays in one message, which bounds its unpacked size

LIMITS = {
    "sentence_characters": MAX_SENTENCE_CHARACTERS,
    "request_characters": MAX_REQUEST_CHARACTERS,
    "texts": MAX_TEXTS,
    "message_bytes": MAX_MESSAGE_BYTES,
    "frame_bytes": MAX_FRAME_BYTES,
    "map_keys": MAX_MAP_KEYS,
    "containers": MAX_CONTAINERS,
}
