"""Whether the words of a record say that its component was replaced."""

import polars as pl

_DONE = (
    r"replaced|renewed|swapped|exchanged|changed"
    r"|замін(?:ен|ил|ив)\w*|замен(?:[её]н|ил)\w*|поміня[влн]\w*|поменя[лн]\w*"
)
_REPLACING = (
    rf"\b(?:{_DONE}|replac\w*|renew\w*|swap\w*|exchang(?:e|es|ing)|changes? ?out|c/o|r&r"
    r"|замін\w*|замен\w*|поміня\w*|поменя\w*)\b"
)
# "No need to replace" and "replace at the next stop" say that it was not.
_NOT_YET = (
    r"n['’]t\b|\b(?:not?|never|without|needs?|needed|requires?|required|recommend\w*|should|must|will"
    r"|to be|due|next|defer\w*|postpon\w*|не|без|буде|будет|слід|следует"
    r"|потр[еі]б\w*|необхід\w*|необход\w*|треб\w*|нуж\w*|рекоменд\w*|підляга\w*|подлеж\w*|наступн\w*|следующ\w*)\b"
)
_CONDITION = r"\b(?:if|якщо|если)\b"
_CAUSE = r"\bdue to\b"
_CLAUSE = r"[^.;,!\n]+"
_AND = r"\s(?:and|&|і|й|та|и)\s"
_CONSUMABLE = (
    r"\b(?:oils?|grease|lubricants?|coolant|fluids?|filters?"
    r"|олив[аиіу]|масл[оау]|мастил[оа]|смазк[аиу]|антифриз\w*|рідин[аиу]|жидкост[ьи]|фільтр\w*|фильтр\w*)\b"
)
_PART_FOR_OIL = r"\boil (seal|pump|cooler|hose|line|pipe)"


def saying_replaced(records: pl.DataFrame) -> pl.DataFrame:
    """Those pairs of `component` and `text` in which the text says that the component was replaced."""
    clause = pl.col("clause")
    # What follows a plain "replaced" is its reason or outcome: "replaced as required", "без зауважень".
    before_done = clause.str.extract(rf"^(.*?)\b(?:{_DONE})\b")
    denied = pl.coalesce(before_done, clause).str.replace_all(_CAUSE, "to").str.contains(_NOT_YET)
    return (
        records.select("component", "text")
        .unique()
        .with_columns(clause=pl.col("text").str.to_lowercase())
        .filter(clause.str.contains(_REPLACING))
        .with_columns(clause.str.extract_all(_CLAUSE))
        .explode("clause")
        .filter(clause.str.contains(_REPLACING), ~denied, ~clause.str.contains(_CONDITION))
        .with_columns(clause.str.replace_all(_PART_FOR_OIL, "$1"))
        .with_columns(item=clause.str.replace_all(_AND, "|").str.split("|"))
        .explode("item")
        .filter(_is_about_component())
        .select("component", "text")
        .unique()
    )


def _is_about_component() -> pl.Expr:
    """Changing a gearbox's oil does not renew the gearbox."""
    name, item = pl.col("component").str.to_lowercase(), pl.col("item")
    stem = name.str.head(pl.max_horizontal(name.str.len_chars().cast(pl.Int64) - 2, 4))
    is_consumable = name.str.replace_all(_PART_FOR_OIL, "$1").str.contains(_CONSUMABLE)
    named_apart = item.str.contains(stem, literal=True) & ~item.str.contains(_CONSUMABLE)
    return ~pl.col("clause").str.contains(_CONSUMABLE) | is_consumable | named_apart
