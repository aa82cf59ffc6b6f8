"""HTTP requests, tried again while that is safe and may help."""

import copy
import json
import re
import secrets
from collections.abc import Iterator, Mapping
from http.client import HTTPException
from ssl import SSLCertVerificationError
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from .errors import Refused, Unreachable
from .proxy import choose_proxy
from .retry import CLOCK_SHARE, Retry, TimeLeft

Query = Mapping[str, object]

_LONGEST_POLL = 10


def encode(message: object) -> str:
    return json.dumps(message, separators=(",", ":"), allow_nan=False, default=_plain)


def _plain(value: object) -> object:
    """Lets a bot send NumPy's numbers and arrays."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{value!r} cannot be sent as JSON")


def failure(status: int, body: bytes) -> Exception:
    """What an HTTP error means. One that is no problem document comes from a proxy or another server."""
    try:
        return Refused(json.loads(body))
    except (ValueError, KeyError, TypeError):
        if status in (429, 502, 503, 504):
            return ConnectionError(f"HTTP {status} from a proxy")
        return _stranger(status)


def _stranger(status: int) -> Refused:
    detail = f"HTTP {status} from something that is not a Nemesis API; check the URL"
    return Refused({"status": status, "code": "unexpected_response", "detail": detail})


def _decode(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        raise _stranger(200) from None


class _NoRedirects(HTTPRedirectHandler):
    """A redirect would turn a POST into a GET, and could hand the token to another host."""

    def redirect_request(self, *_: object) -> None:
        return None


class Rest:
    def __init__(self, url: str, token: str | None, timeout: float, retry_timeout: float) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(f"the server's URL must look like http://127.0.0.1:8080, not {url!r}")
        self.url = parts.geturl().rstrip("/")
        self.token = token and token.strip()
        if self.token and not re.fullmatch(r"[!-~]+", self.token):
            raise ValueError("the token has a space or a character that no token has")
        if not (timeout > 0 and retry_timeout >= 0):
            raise ValueError(
                f"timeout must be above 0 and patience at least 0, not {timeout} and {retry_timeout}"
            )
        self.timeout, self.retry_timeout = timeout, retry_timeout
        self.proxy = choose_proxy(parts)
        proxies = ProxyHandler({parts.scheme: self.proxy} if self.proxy else {})
        self._opener = build_opener(_NoRedirects, proxies)
        self._time_left: TimeLeft = lambda: None

    def with_clock(self, time_left: TimeLeft) -> "Rest":
        """The same, with waits short enough for a player whose clock may be running."""
        timed = copy.copy(self)
        timed._time_left = time_left
        return timed

    def with_time_limits(self, *milliseconds: object) -> "Rest":
        """For a request that may start a clock before its answer arrives. A limit may be None."""
        limits = [limit / 1000 for limit in milliseconds if isinstance(limit, int)]
        return self.with_clock(lambda: min(limits, default=None))

    def address(self, path: str, query: Query | None) -> str:
        given = {name: value for name, value in (query or {}).items() if value is not None}
        return f"{self.url}/v1{path}" + (f"?{urlencode(given)}" if given else "")

    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    def retry(self) -> Retry:
        return Retry(self.url, self.timeout, self.retry_timeout, self._time_left)

    def get(self, path: str, query: Query | None = None) -> Any:
        return _decode(self.text(path, query))

    def text(self, path: str, query: Query | None = None) -> str:
        return self._call(self.address(path, query))

    def post(self, path: str, body: Query, query: Query | None = None, *, once: bool = False) -> Any:
        """With `once`, a request that may have arrived is not sent again."""
        return _decode(self._call(self.address(path, query), body, once=once))

    def create(self, path: str, body: Query) -> Any:
        """A POST with a key, by which the server knows a repeat and answers it as it did the first."""
        return _decode(self._call(self.address(path, None), body, key=secrets.token_hex(16)))

    def poll(self, path: str) -> Any:
        """A POST that the server may hold for a while before it answers."""
        left = self._time_left()
        seconds = _LONGEST_POLL if left is None else max(1, min(_LONGEST_POLL, int(CLOCK_SHARE * left)))
        return _decode(self._call(self.address(path, {"wait": seconds}), {}, hold=seconds))

    def items(self, path: str, query: Query | None = None) -> Iterator[Any]:
        """The items of a list, fetched a page at a time. With `around` there is one page."""
        query = dict(query or {})
        while True:
            page = self.get(path, query)
            yield from page["items"]
            if page["next"] is None or query.get("around"):
                return
            query["cursor"] = page["next"]

    def _call(
        self, address: str, body: Query | None = None, *, once: bool = False, key: str = "", hold: float = 0
    ) -> str:
        data, headers = None, self.headers() | ({"Idempotency-Key": key} if key else {})
        if body is not None:
            data = encode({name: value for name, value in body.items() if value is not None}).encode()
            headers["Content-Type"] = "application/json"
        retry = self.retry()
        while True:
            try:
                # A proxy rewrites the request, so each try needs a new one.
                return self._attempt(Request(address, data, headers), retry.timeout + hold)
            except URLError as unsent:
                if isinstance(unsent.reason, SSLCertVerificationError):
                    raise Unreachable(f"{self.url}: {unsent.reason}") from unsent
                cause = unsent.reason if isinstance(unsent.reason, Exception) else unsent
            except (OSError, HTTPException, Refused) as error:
                # A commit that fails may still have been stored.
                if once and (not isinstance(error, Refused) or error.code == "database_unavailable"):
                    doubt = f"POST {address} failed, but may have been carried out: {error}"
                    raise Unreachable(doubt) from error
                cause = error
            retry.wait(cause)

    def _attempt(self, request: Request, timeout: float) -> str:
        try:
            with self._opener.open(request, timeout=timeout) as response:
                return str(response.read(), "utf-8")
        except HTTPError as response:
            with response:
                error = failure(response.code, response.read())
        raise error
