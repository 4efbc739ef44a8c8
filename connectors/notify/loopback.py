"""Whether a host is certainly this machine."""

from ipaddress import ip_address


def is_loopback(host: str) -> bool:
    """Names are not looked up: what one stands for can change."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
