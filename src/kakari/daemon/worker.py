"""A worker's life: take a batch from the broker, send back its sentences, packed."""

import os
import socket

import msgpack

from kakari.plugins.pipeline import Pipeline
from kakari.plugins.work import Work
from kakari.protocol.errors import KakariError
from kakari.protocol.messages import Message, pack, pack_result


def work_until_closed(channel: socket.socket, pipeline: Pipeline) -> None:
    def announce(stage: str) -> None:
        channel.sendall(pack({"stage": stage}))

    channel.sendall(pack({"pid": os.getpid()}))
    orders = msgpack.Unpacker()
    while received := channel.recv(1 << 16):
        orders.feed(received)
        for work, is_watched in orders:
            try:
                results = pipeline.run(Work(*work), announce if is_watched else None)
                failures = [[error["stage"], error["code"]] for result in results for error in result.get("errors", ())]
                reply: Message = {"results": list(map(pack_result, results)), "failures": failures}
            except KakariError as error:
                reply = {"refusal": [error.code, error.message]}
            channel.sendall(pack(reply))
