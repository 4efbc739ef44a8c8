"""An action on one line of the terminal."""

from dashboards.language import N_, Language
from pipelines.listed_action import ListedAction

_SAVINGS = {
    "money": N_("saves about {amount} a year"),
    "downtime_h": N_("saves about {amount} h of downtime a year"),
    "failures": N_("saves about {amount} failures a year"),
}
# Stored as codes, which are also their English.
STATES = (N_("new"), N_("standing"), N_("accepted"), N_("dismissed"))


def action_line(action: ListedAction, lang: Language) -> str:
    facts = [action.recommendation_id]
    if (saving := action.saving_per_year) is not None:
        facts.append(lang.text(_SAVINGS[action.saving_unit or "money"], amount=lang.rounded(saving)))
    if action.due_on:
        facts.append(lang.text("due {day}", day=action.due_on.isoformat()))
    facts.append(lang.text(action.decision or action.state))
    return f"{action.rank:>3}. {action.title} [{'; '.join(facts)}]"
