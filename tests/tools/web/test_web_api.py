"""The addresses for programs, and the guards on every address."""

import http.client
import json
import socket
import tomllib
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from support import COAL, UNIT, cli, cli_json
from tools.web.serving import PLUGIN, STUDY, serving


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    plugin = tmp_path_factory.mktemp("plugin") / "acme.py"
    plugin.write_text(PLUGIN, encoding="utf-8")
    with serving(before=["--plugin", plugin]) as address:
        yield urlsplit(address).port


def post(port, path, body=None, headers=None):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("POST", path, body and json.dumps(body), headers or {})
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def test_compare_gives_the_commands_json(client):
    case = tomllib.loads(COAL.read_text(encoding="utf-8"))
    assert client.post("/api/compare", json=case).json == cli_json("compare", COAL)
    named = client.post("/api/compare?methodology=cmdb_utility_scr", json=case).json
    assert named == cli_json("compare", COAL, "-m", "cmdb_utility_scr")


def test_analyze_gives_the_commands_json(client, study_path):
    given = client.post("/api/analyze?threshold=5000", json=STUDY).json
    assert given == cli_json("analyze", study_path, "--threshold", 5000)


def test_every_fault_comes_with_its_table_and_key(client):
    case = {"unit": UNIT | {"capacity_mw": "big"}, "scenario": {"scr": {"removal_pct": 120}}}
    response = client.post("/api/compare", json=case)
    assert response.status_code == 422
    problems = response.json["problems"]
    assert [(each["table"], each["key"]) for each in problems] == [
        ("unit", "capacity_mw"),
        ("scenario.scr", "removal_pct"),
    ]
    assert "1 to 99.9" in problems[1]["message"]


@pytest.mark.parametrize("address", ["/api/compare", "/api/analyze", "/answer", "/form", "/download/toml"])
@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"{}",
        b'"case.toml"',
        b"\x81\x00\x8d",
        b"[" * 100_000,
        b'{"unit": 1, "unit": 2}',
        b'{"draft": 1}',
    ],
    ids=range(9),
)
def test_a_bad_body_is_422(client, address, body):
    response = client.post(address, data=body)
    assert response.status_code == 422
    assert all(set(problem) == {"table", "key", "message"} for problem in response.json["problems"])


def test_a_request_names_no_path_or_plugin(client):
    assert client.post("/api/analyze", json=str(COAL)).status_code == 422
    assert client.post("/api/compare", json={"unit": UNIT, "plugin": "acme.py"}).status_code == 422
    assert client.post("/api/compare?plugin=acme.py", json={"unit": UNIT}).status_code == 422
    assert client.get("/static/../app.py").status_code == 404


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8642", "Origin": "http://127.0.0.1:8642"}, 200),
        ({"Host": "localhost:8642"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example:8642"}, 403),
        ({"Host": "localhost:8642", "Origin": "http://other.example"}, 403),
        ({"Host": "localhost:8642", "Origin": "http://localhost:9000"}, 403),
        ({"Host": "localhost:8642", "Origin": "null"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers, status):
    assert client.get("/", headers=headers).status_code == status
    assert client.post("/api/compare", json={"unit": UNIT}, headers=headers).status_code == status


def test_no_answer_may_be_cached_or_load_anything_foreign(client):
    for response in (client.get("/"), client.get("/absent"), client.post("/api/compare", json={})):
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy and "http" not in policy
        assert response.headers["Cache-Control"] == "no-store"
        assert "Set-Cookie" not in response.headers


@pytest.mark.parametrize(("path", "size"), [("/api/compare", 1_000_001), ("/open/file", 50_000_001)])
def test_too_large_a_body_is_refused_before_it_is_sent(port, path, size):
    assert post(port, path, headers={"Content-Length": str(size)})[0] == 413


def test_a_body_at_the_limit_is_read(port):
    spare = 1_000_000 - len(json.dumps({"unit": UNIT | {"name": ""}}))
    assert post(port, "/api/compare", {"unit": UNIT | {"name": "x" * spare}})[0] == 200


def test_clients_at_once_each_get_their_own_figures_from_the_runs_plugins(port):
    def capital(towers):
        case = {"unit": UNIT, "scenario": {"dollar_year": 2020, "acme_wash": {"towers": towers}}}
        results = json.loads(post(port, "/api/compare", case)[1])["results"]
        return next(each["summary"]["capital_usd"] for each in results if each["methodology"] == "acme_wash")

    counts = [1 + number % 6 for number in range(20)]
    with ThreadPoolExecutor(20) as pool:
        assert list(pool.map(capital, counts)) == [1e6 * count for count in counts]


def test_it_listens_on_the_loopback_address_only():
    from noxcost_tools._web.server import listen

    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_in_use_is_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        number = taken.getsockname()[1]
        result = cli("serve", "--no-browser", "--port", number)
    assert result.exit_code == 2
    assert result.stderr == f"error: Port {number} is in use, perhaps by noxcost. Choose another with --port.\n"


def test_a_faulty_case_is_named_before_anything_is_served(tmp_path):
    path = tmp_path / "unit.toml"
    path.write_text("[unit]\nfuel = 'peat'\n", encoding="utf-8")
    result = cli("serve", path, "--no-browser", "--port", 0)
    assert result.exit_code == 2
    assert f'{path}: [unit] fuel = "peat"' in result.stderr
