"""Which proxy the environment names for an address. httpx fails on some usual settings."""

import ipaddress
import re
from contextlib import suppress
from importlib.util import find_spec
from urllib.request import getproxies

import httpx

from scriplab.client.local import is_this_machine
from scriplab.client.notices import Say
from scriplab.core.errors import InvalidInputError

_USUAL_PORTS, _HIGHEST_PORT = {"http": 80, "https": 443}, 65535


def parsed(address: str) -> httpx.URL | None:
    """None if it has no host, or a port that cannot be."""
    with suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(address)
        return url if url.host and 0 <= (url.port or 0) <= _HIGHEST_PORT else None
    return None


def proxy_for(url: httpx.URL) -> str | None:
    proxies = getproxies()
    exempt = re.split(r"[\s,;]+", proxies.get("no", ""))
    if is_this_machine(url.host) or any(_covers(entry, url) for entry in exempt if entry):
        return None
    if not (scheme := next((each for each in (url.scheme, "all") if proxies.get(each)), None)):
        return None
    setting, address = f"{scheme.upper()}_PROXY", proxies[scheme].strip()
    address = re.sub(
        "(?i)^socks://", "socks5://", address if "://" in address else f"http://{address}"
    )
    proxy = parsed(address)
    if not proxy or proxy.scheme not in ("http", "https", "socks5", "socks5h"):
        raise InvalidInputError(Say.bad_proxy(setting=setting))
    if proxy.scheme.startswith("socks") and not find_spec("socksio"):
        raise InvalidInputError(Say.socks_needs_a_package(setting=setting))
    return address


def _covers(entry: str, url: httpx.URL) -> bool:
    """As curl reads NO_PROXY: a name with all below it, an address or a range, and any port."""
    scheme, _, name = entry.lower().rpartition("://")
    if with_a_port := re.fullmatch(r"(\[.*\]|[^:]*):([0-9]{1,5})", name):
        name = with_a_port[1]
        if int(with_a_port[2]) != (url.port or _USUAL_PORTS[url.scheme]):
            return False
    if scheme not in ("", "all", url.scheme):
        return False
    with suppress(ValueError):
        among = ipaddress.ip_network(re.sub(r"[][]", "", name), strict=False)
        return ipaddress.ip_address(url.host) in among
    host = f".{url.host.lower().removesuffix('.')}"
    return name == "*" or host.endswith(f".{name.lstrip('*').strip('.')}")
