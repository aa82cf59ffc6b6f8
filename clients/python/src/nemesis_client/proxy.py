"""Which proxy leads to a server. Requests and sockets both take the one chosen here."""

from ipaddress import ip_address
from urllib.parse import SplitResult
from urllib.request import getproxies, proxy_bypass


def choose_proxy(server: SplitResult) -> str | None:
    """`http_proxy` or `https_proxy`, by the server's scheme, unless it is local or in `no_proxy`."""
    proxy = getproxies().get(server.scheme)
    if not proxy or _is_local(server.hostname or "") or proxy_bypass(server.netloc):
        return None
    scheme, _, address = proxy.rpartition("://")
    if scheme.lower() not in ("", "http", "https"):
        raise ValueError(f"{server.scheme}_proxy must name an HTTP proxy, not a {scheme} one")
    # urllib asks for a tunnel in plain HTTP, whatever the proxy's scheme.
    return f"{scheme if scheme and server.scheme == 'http' else 'http'}://{address}"


def _is_local(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return f".{host}".rstrip(".").endswith(".localhost")
    return address.is_loopback or address.is_unspecified
