"""Addresses within the site. Users' text goes in the fragment, encoded, and is never a file name."""

from urllib.parse import quote, urlencode

from dashboards.results import Row


def link(page: str, /, **values: object) -> str:
    """`page` with the values that are not None as its fragment, which URLSearchParams reads back."""
    fragment = urlencode({key: value for key, value in values.items() if value is not None}, quote_via=quote)
    return f"{page}#{fragment}" if fragment else page


def equipment(asset_type: str, component: str | None = None, show: str | None = None) -> str:
    """`show` is flow, life, cost or repairs."""
    return link("equipment.html", type=asset_type, component=component, show=show)


def asset(asset_id: str, show: str | None = None) -> str:
    """`show` is drift or records. Links to one record are made by static/app/record.js."""
    return link("asset.html", id=asset_id, show=show)


def action(recommendation_id: str) -> str:
    return link("actions.html", id=recommendation_id)


def actions(site: str | None = None, asset_type: str | None = None, action: str | None = None) -> str:
    return link("actions.html", site=site, type=asset_type, action=action)


def to_asset(row: Row) -> str | None:
    """This and the next two suit `Column.link`."""
    return None if row["asset_id"] is None else asset(row["asset_id"])


def to_type(row: Row) -> str | None:
    return None if row["asset_type"] is None else equipment(row["asset_type"])


def to_component(row: Row) -> str | None:
    return None if row["asset_type"] is None else equipment(row["asset_type"], row["component"])
