"""Chooses the proxy for a server from the environment."""

import ipaddress
import urllib.request

import httpx

from livecut.client.errors import ClientError


def open_transport(url: httpx.URL) -> tuple[httpx.BaseTransport, str | None]:
    """Return a transport to the server, and the name of the variable whose proxy it uses, if any.

    This machine is never reached through a proxy. Raises `ClientError` for a proxy that cannot be used.
    """
    proxies = urllib.request.getproxies()
    scheme = next((scheme for scheme in (url.scheme, "all") if proxies.get(scheme)), None)
    if scheme is None or _is_this_machine(url.host) or urllib.request.proxy_bypass(url.netloc.decode()):
        return httpx.HTTPTransport(), None
    variable = f"{scheme.upper()}_PROXY"
    proxy = proxies[scheme] if "://" in proxies[scheme] else f"http://{proxies[scheme]}"
    way_out = f"unset it, or add {url.host} to NO_PROXY"
    # The messages leave the proxy's URL out, because it may hold a password.
    try:
        return httpx.HTTPTransport(proxy=proxy), variable
    except ImportError:
        raise ClientError(f"{variable} names a SOCKS proxy: install httpx[socks], {way_out}") from None
    except (ValueError, httpx.InvalidURL):
        raise ClientError(f"{variable} is not the URL of an HTTP or SOCKS5 proxy: {way_out}") from None


def _is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return f".{host}".removesuffix(".").endswith(".localhost")
    return address.is_loopback or address.is_unspecified
