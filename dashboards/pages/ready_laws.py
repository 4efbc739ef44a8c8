"""The law fitted to each series of ready lives, for the overview of a run that has no fleet."""

from dashboards import links
from dashboards.language import N_, Language
from dashboards.results import Row
from dashboards.tables import Column

_LAWS = {
    "exponential": N_("exponential"),
    "weibull": N_("Weibull"),
    "normal": N_("normal"),
    "lognormal": N_("lognormal"),
    "gamma": N_("gamma"),
    "dm": N_("DM (Birnbaum-Saunders)"),
    "dn": N_("DN (inverse Gaussian)"),
}


def law_columns(rows: list[Row], lang: Language) -> list[Column]:
    def estimate(key: str, heading: str, is_age: bool = True) -> Column:
        def detail(row: Row) -> str:
            lo, hi = row[f"{key}_lo"], row[f"{key}_hi"]
            remarks = []
            if lo is not None and hi is not None:
                remarks.append(lang.text("95%: {lo} to {hi}", lo=lang.number(lo), hi=lang.number(hi)))
            if is_age and (row[key] or 0) > (row["oldest"] or 0):
                remarks.append(lang.text("beyond the ages seen"))
            return " · ".join(remarks)

        unit = (lambda row: lang.unit(row["unit"])) if is_age else None
        return Column(key, heading, lang.number, numeric=True, detail=detail, unit=unit)

    def poor(row: Row) -> str:
        return lang.text("poor fit") if row["fit_verdict"] == "poor" else ""

    def type_name(name: str) -> str:
        return lang.text("All equipment") if name == "all" else name

    component = Column("component", lang.text("Component"), absent=lambda row: "—", link=links.to_component)
    return [
        Column("asset_type", lang.text("Type"), type_name, link=links.to_type),
        *([component] if any(row["component"] for row in rows) else []),
        Column("distribution", lang.text("Best-fitting law"), lambda law: lang.text(_LAWS[law]), detail=poor),
        estimate("shape", lang.text("Weibull shape (above 1 is wear)"), is_age=False),
        estimate("mean_life", lang.text("Mean life")),
        estimate("b10", lang.text("Age that 90% outlive (T₉₀)")),
    ]
