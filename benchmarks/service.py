"""A slider change against `import cadquery`, and the service under load: python benchmarks/service.py [REQUESTS]

The exit status is 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import psutil
from measure import IMPORT_CADQUERY, SPANWISE, call, command

SLIDER_SHARE = 0.05
CLIENTS = 8
LEVEL = 1.05
"""Memory counts as level while it stays within this factor of what it was after warming up."""


def ask(connection: HTTPConnection, path: str, body: object = None) -> tuple[int, bytes]:
    content = None if body is None else json.dumps(body).encode()
    connection.request("POST" if content else "GET", path, content, {"Content-Type": "application/json"})
    response = connection.getresponse()
    return response.status, response.read()


def slide(connection: HTTPConnection, family: dict, step: int) -> bool:
    """Ask for a provisional result and meshes. Every step has its own span, and a bridge its own height and section."""
    moved = (row for row in family["inputs"] if row["key"] in ("geometry.span", "geometry.height", "slab.span"))
    changes = {row["key"]: f"{row['value'] * (1 + step / 20000):.6f} {row['unit']}" for row in moved}
    body = {"design": family["example"], "set": changes, "geometry": True, "provisional": True}
    status, content = ask(connection, "/api/evaluate", body)
    return status == 200 and bool(json.loads(content)["geometry"]["meshes"])


def failures(port: int, families: list[dict], steps: range) -> int:
    def client(number: int) -> int:
        connection, failed = HTTPConnection("127.0.0.1", port, timeout=120), 0
        for step in steps[number::CLIENTS]:
            try:
                failed += not slide(connection, families[step % len(families)], step)
            except OSError:
                failed += 1
                connection.close()
        connection.close()
        return failed

    with ThreadPoolExecutor(CLIENTS) as clients:
        return sum(clients.map(client, range(CLIENTS)))


def memory(pid: int) -> float:
    """In MB, of the server and its workers."""
    server = psutil.Process(pid)
    return sum(process.memory_info().rss for process in (server, *server.children(recursive=True))) / 1e6


def sliders(port: int, families: list[dict], peer: float, runs: int) -> bool:
    connection, holds = HTTPConnection("127.0.0.1", port, timeout=120), True
    for family in families:
        answers: list[bool] = []
        seconds = call(lambda run, own=family, log=answers: log.append(slide(connection, own, run)), runs)
        holds &= all(answers) and seconds <= SLIDER_SHARE * peer
        print(f"{family['name']:20} {seconds * 1000:6.0f} ms  {seconds / peer:.3f}{'' if all(answers) else '  FAILED'}")
    return holds


def load(port: int, pid: int, families: list[dict], requests: int) -> bool:
    # Warming up starts every worker, shows each the families, and fills its bounded store of bridge sections.
    warm = min(requests, 150)
    failed = failures(port, families, range(100, 100 + warm)) + failures(port, families[:1], range(300, 300 + warm))
    sizes = [memory(pid)]
    for fifth in range(5):
        failed += failures(port, families, range(1000 + requests * fifth // 5, 1000 + requests * (fifth + 1) // 5))
        sizes.append(memory(pid))
    print(f"{requests} requests from {CLIENTS} clients, after {2 * warm} to warm up: {failed} failed")
    print(f"Memory after each fifth: {', '.join(f'{size:.0f}' for size in sizes)} MB ({sizes[-1] / sizes[0]:.3f})")
    return not failed and max(sizes) <= LEVEL * sizes[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("requests", nargs="?", type=int, default=500)
    requests = parser.parse_args().requests
    peer, _ = command(IMPORT_CADQUERY, runs=3 if requests >= 100 else 1)
    print(f"import cadquery: {peer:.2f} s. A slider change may take {SLIDER_SHARE} of that.")
    with subprocess.Popen([*SPANWISE, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(server.stdout.readline().rpartition(":")[2])
            families = json.loads(ask(HTTPConnection("127.0.0.1", port), "/api/families")[1])["families"]
            quick = sliders(port, families, peer, runs=21 if requests >= 100 else 5)
            steady = load(port, server.pid, families, requests)
        finally:
            server.terminate()
    return int(not (quick and steady))


if __name__ == "__main__":
    sys.exit(main())
