"""Reaching the review page from a phone: this computer's address at home, and a QR code of it."""

from __future__ import annotations

import ipaddress
from collections.abc import Iterator

import ifaddr
import segno

from omrnet.errors import OmrnetError

# The private ranges, that of most home routers first. Containers and company networks favour the others.
_HOME_NETWORKS = [ipaddress.ip_network(each) for each in ("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12")]
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "virtualbox", "vmware", "hyper-v", "tun", "utun", "wg")
QUIET_ZONE = 2  # modules of white around the code
_BLOCKS = {(0, 0): " ", (1, 0): "▀", (0, 1): "▄", (1, 1): "█"}  # by whether the upper and the lower half are dark


def home_address() -> str:
    """From the system's list of its network adapters; nothing is sent."""
    offers = [
        (adapter.nice_name.lower().startswith(_VIRTUAL), rank, str(own.ip))
        for adapter in ifaddr.get_adapters()
        for own in adapter.ips
        for rank, network in enumerate(_HOME_NETWORKS)
        if own.is_IPv4 and ipaddress.ip_address(str(own.ip)) in network
    ]
    if not offers:
        raise OmrnetError("--phone: this computer is on no home network; join one, or give its address with --host")
    return min(offers)[2]


def qr_lines(text: str) -> Iterator[str]:
    """Two rows of the code to a line, to be printed in black on white."""
    rows = [list(row) for row in segno.make_qr(text, error="l").matrix_iter(border=QUIET_ZONE)]
    rows.append([0] * len(rows[0]))
    for upper, lower in zip(rows[::2], rows[1::2], strict=False):
        yield "".join(_BLOCKS[pair] for pair in zip(upper, lower, strict=True))
