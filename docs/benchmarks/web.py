"""`noxcost serve`: from a keystroke's request to its answer, and 20 clients at once.

The target is under 100 ms at the 95th percentile, and that each client gets its own figures.
"""

import http.client
import json
import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from measure import COAL, EXAMPLES, NOXCOST

import noxcost

KEYSTROKES = 200
CLIENTS, REQUESTS_EACH = 20, 10


def post(port, path, body, content_type="application/json"):
    connection = http.client.HTTPConnection("127.0.0.1", port)
    connection.request("POST", path, body, {"Content-Type": content_type})
    answer = json.loads(connection.getresponse().read())
    connection.close()
    return answer


def draft_of(port, path):
    head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{path.name}"\r\n\r\n'
    body = head.encode() + path.read_bytes() + b"\r\n--edge--\r\n"
    return post(port, "/open/file", body, "multipart/form-data; boundary=edge")["draft"]


def keystroke(port, draft, capacity_mw):
    """The milliseconds to the answer, and its HTML."""
    units = [draft["units"][0] | {"capacity_mw": str(capacity_mw)}, *draft["units"][1:]]
    start = time.perf_counter()
    answer = post(port, "/answer", json.dumps({"draft": draft | {"units": units}, "is_quick": True}))
    assert answer["html"], answer["faults"]
    return 1000 * (time.perf_counter() - start), answer["html"]


def report(name, times_ms):
    median, p95 = statistics.median(times_ms), statistics.quantiles(times_ms, n=20)[-1]
    print(f"{name:36} median {median:4.0f} ms   95th percentile {p95:4.0f} ms")


def at_once(port):
    draft, case = draft_of(port, COAL), noxcost.load_case(COAL)
    sizes_mw = range(600, 600 + CLIENTS * REQUESTS_EACH)
    with ThreadPoolExecutor(CLIENTS) as pool:
        answers = list(pool.map(lambda size: keystroke(port, draft, size), sizes_mw))
    report(f"{CLIENTS} clients at once, without a pause", [ms for ms, _ in answers])
    right = 0
    for size, (_, html) in zip(sizes_mw, answers, strict=True):
        results = noxcost.compare(case.unit.to_dict() | {"capacity_mw": size}, case.scenario).results
        right += all(f">{result.capital_usd:,.0f}<" in html for result in results)
    print(f"{right} of {len(answers)} answers had their own figures")


if __name__ == "__main__":
    command = [NOXCOST, "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r":(\d+)/", server.stdout.readline())[1])
            for name, path in (("A comparison", COAL), ("A study of two units", EXAMPLES / "ridge_station.toml")):
                draft = draft_of(port, path)
                report(name, [keystroke(port, draft, 600 + number)[0] for number in range(KEYSTROKES)])
            at_once(port)
        finally:
            server.terminate()
