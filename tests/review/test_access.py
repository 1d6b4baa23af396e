"""The token, and serving a phone. Nothing here listens anywhere but on loopback."""

import re
from types import SimpleNamespace

import cv2
import ifaddr
import numpy as np
import pytest
import uvicorn
from fastapi.testclient import TestClient
from typer.testing import CliRunner

from omrnet.cli import serve
from omrnet.cli.main import app
from omrnet.errors import OmrnetError
from omrnet.review.server import phone
from omrnet.review.server.app import make_app
from omrnet.review.session.work_folder import WorkFolder


def client_of(application):
    return TestClient(application, base_url="http://127.0.0.1:8440")


def test_every_request_needs_the_token(tmp_path, scanner):
    client = client_of(make_app(WorkFolder(tmp_path, scanner), token="sésame; 1"))
    for method, route in (("GET", "/"), ("GET", "/main.js"), ("GET", "/api/works"), ("POST", "/api/works")):
        for query in ({}, {"token": ""}, {"token": "sesame"}):
            assert client.request(method, route, params=query).status_code == 401
    assert client.get("/api/works", params={"token": "sésame; 1"}).json() == []
    assert client.get("/api/works").status_code == 401
    welcome = client.get("/", params={"token": "sésame; 1"})
    assert (welcome.status_code, str(welcome.url)) == (200, "http://127.0.0.1:8440/")
    assert "httponly" in welcome.history[0].headers["set-cookie"].lower()
    assert client.get("/api/works").json() == []


@pytest.fixture
def served(tmp_path, monkeypatch, scanner):
    """Runs ``omrnet serve`` up to the point where it would answer. Gives its output and a client of its app."""
    apps = []
    monkeypatch.setattr(phone, "home_address", lambda: "127.0.0.1")
    monkeypatch.setattr("omrnet.review.session.scanner.Scanner", lambda *_: scanner)
    monkeypatch.setattr(uvicorn.Server, "run", lambda server, _: apps.append(server.config.app))

    def run(*arguments):
        result = CliRunner().invoke(app, ["serve", "--port=0", "--no-browser", f"--work={tmp_path}", *arguments])
        return result, client_of(apps[-1]) if apps else None

    return run


def scanned(output):
    rows = [line for line in output.splitlines() if line and not line.strip(" ▀▄█")]
    dark = [[letter in halves for letter in row] for row in rows for halves in ("▀█", "▄█")]
    image = np.pad(np.kron(np.logical_not(dark), np.full((8, 8), 255)), 32, constant_values=255)
    return cv2.QRCodeDetectorAruco().detectAndDecode(image.astype(np.uint8))[0]


def test_the_qr_code_leads_in_with_a_new_token_each_time(served):
    (first, _), (second, client) = served("--phone"), served("--phone")
    pattern = r"http://127\.0\.0\.1:\d+/\?token=([\w-]{22})"
    old, token = (re.fullmatch(pattern, scanned(each.stdout))[1] for each in (first, second))
    answers = [client.get("/api/works", headers={"Authorization": f"Bearer {each}"}) for each in (old, token)]
    assert ([answer.status_code for answer in answers], second.stderr) == ([401, 200], "")


def test_a_host_beyond_loopback_warns_unless_it_has_a_token(served, monkeypatch):
    result, client = served()
    assert (result.stderr, client.get("/api/works").status_code) == ("", 200)
    monkeypatch.setattr(serve, "_listen", lambda host, _: SimpleNamespace(getsockname=lambda: (host, 8440)))
    result, client = served("--host=0.0.0.0")
    assert ("--token" in result.stderr, client.get("/api/works").status_code) == (True, 200)
    result, client = served("--host=0.0.0.0", "--token=a&b")
    assert ("?token=a%26b" in result.stdout, result.stderr, client.get("/api/works").status_code) == (True, "", 401)
    assert served("--token= ")[0].exit_code == 2


def test_the_home_address_is_that_of_a_real_adapter_on_a_private_network(monkeypatch):
    def with_adapters(**addresses):
        adapters = [ifaddr.Adapter(name, name, [ifaddr.IP(ip, 24, name)]) for name, ip in addresses.items()]
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
        return phone.home_address()

    assert with_adapters(lo="127.0.0.1", virbr0="192.168.122.1", docker0="172.17.0.1", wlan0="10.0.0.5") == "10.0.0.5"
    assert with_adapters(eth0="10.8.0.2", wlan0="192.168.1.7", wlan1=("fe80::1", 0, 0)) == "192.168.1.7"
    with pytest.raises(OmrnetError, match="no home network"):
        with_adapters(lo="127.0.0.1", eth0="203.0.113.9")
