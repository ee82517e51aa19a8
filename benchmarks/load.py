"""A small load generator for loopback. It is light enough to leave the server a core of its own."""

import asyncio
import json
import re
import time


def latencies(port: int, path: str, body: object, requests: int, connections: int) -> list[float]:
    """Send that many POSTs over kept-alive connections, and return the seconds that each took."""
    content = json.dumps(body).encode()
    head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n"
    message = f"{head}Content-Length: {len(content)}\r\n\r\n".encode() + content
    seconds = []

    async def client() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for _ in range(requests // connections):
            began = time.perf_counter()
            writer.write(message)
            headers = await reader.readuntil(b"\r\n\r\n")
            assert headers.startswith(b"HTTP/1.1 200"), headers
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", headers)[1]))
            seconds.append(time.perf_counter() - began)
        writer.close()

    async def clients() -> None:
        await asyncio.wait_for(asyncio.gather(*(client() for _ in range(connections))), 120)

    asyncio.run(clients())
    return seconds
