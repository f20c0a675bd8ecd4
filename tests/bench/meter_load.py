"""Calls an LLM API as fast as it answers. Run as a program, it is such an API, which answers at once."""

import asyncio
import itertools
import selectors
import socket
import statistics
import time
from dataclasses import dataclass
from decimal import Decimal

COST_OF_A_CALL = Decimal("0.0028")  # gpt-4.1: 1,000 tokens in at $2 a million, and 100 out at $8.
ID_MARK = b"#" * 16  # As long as the id that replaces it, so that the chunks' sizes hold.
LAST_CHUNK = b"0\r\n\r\n"
USAGE = b'"usage":{"prompt_tokens":1000,"completion_tokens":100,"total_tokens":1100}'


def chunk(data: bytes) -> bytes:
    return b"%x\r\n%s\r\n" % (len(data), data)


def reply_with_no_id(is_streamed: bool) -> bytes:
    head = b"HTTP/1.1 200 OK\r\nContent-Type: %s\r\nTransfer-Encoding: chunked\r\n\r\n"
    start = b'{"id":"chatcmpl-%s","model":"gpt-4.1","object":"chat.completion' % ID_MARK
    if not is_streamed:
        return head % b"application/json" + chunk(
            start + b'","choices":[{"message":{"content":"' + b"word " * 100 + b'"}}],' + USAGE + b"}") + LAST_CHUNK
    word = start + b'.chunk","choices":[{"delta":{"content":"word "}}]}'
    events = [*[word] * 20, start + b'.chunk","choices":[],' + USAGE + b"}", b"[DONE]"]
    return head % b"text/event-stream" + b"".join(chunk(b"data: %s\n\n" % each) for each in events) + LAST_CHUNK


class Upstream(asyncio.Protocol):
    numbers = itertools.count()
    replies = {is_streamed: reply_with_no_id(is_streamed) for is_streamed in (False, True)}

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self.transport, self.received = transport, b""

    def data_received(self, data: bytes) -> None:
        self.received += data
        if self.received.endswith(b"}"):
            reply = self.replies[b'"stream":true' in self.received]
            self.received = b""
            self.transport.write(reply.replace(ID_MARK, b"%016d" % next(self.numbers)))


async def serve() -> None:
    server = await asyncio.get_running_loop().create_server(Upstream, "127.0.0.1", 0, backlog=1024)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


@dataclass
class Caller:
    port: int
    key: str
    is_streamed: bool
    calls: int = 0

    def request(self) -> bytes:
        body = b'{"model":"gpt-4.1","max_tokens":100,"stream":%s,"messages":[{"role":"user","content":"%s"}]}' % (
            b"true" if self.is_streamed else b"false", b"word " * 800)
        return (b"POST /v1/chat/completions HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n"
                b"Content-Length: %d\r\n\r\n%s" % (self.key.encode(), len(body), body))

    def connect(self) -> socket.socket:
        connection = socket.create_connection(("127.0.0.1", self.port))
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return connection

    def take(self, connection: socket.socket, received: bytes) -> bytes:
        more = connection.recv(65536)
        if not more or not (received + more).startswith(b"HTTP/1.1 200"):
            raise SystemExit(f"A call failed: {received + more!r}")
        self.calls += (received + more).endswith(LAST_CHUNK)
        return received + more

    def latency(self, calls: int) -> dict[str, float]:
        """The median seconds until the first byte, the first word and the end, one call at a time."""
        marks = {"first byte": b"H", "first word": b"word", "end": b"\n" + LAST_CHUNK}
        seconds: dict[str, list[float]] = {name: [] for name in marks}
        request = self.request()
        with self.connect() as connection:
            for call in range(calls):
                received, started = b"", time.perf_counter()
                connection.sendall(request)
                while not received.endswith(LAST_CHUNK):
                    received = self.take(connection, received)
                    passed = time.perf_counter() - started
                    for name, mark in marks.items():
                        if len(seconds[name]) == call and mark in received:
                            seconds[name].append(passed)
        return {name: statistics.median(each) for name, each in seconds.items()}

    def rate(self, connections: int, seconds: float) -> float:
        """Calls a second, with each connection making its next as soon as the last has ended."""
        request, before, started = self.request(), self.calls, time.perf_counter()
        received = {self.connect(): b"" for _ in range(connections)}
        with selectors.DefaultSelector() as selector:
            for connection in received:
                selector.register(connection, selectors.EVENT_READ, connection)
                connection.sendall(request)
            while selector.get_map():
                for ready, _ in selector.select():
                    connection = ready.data
                    received[connection] = self.take(connection, received[connection])
                    if not received[connection].endswith(LAST_CHUNK):
                        continue
                    received[connection] = b""
                    if time.perf_counter() - started < seconds:
                        connection.sendall(request)
                    else:
                        selector.unregister(connection)
                        connection.close()
        return (self.calls - before) / (time.perf_counter() - started)


if __name__ == "__main__":
    asyncio.run(serve())
