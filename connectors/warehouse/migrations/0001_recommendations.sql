-- What to do, most pressing first. Dismissed actions come last; resolved ones are in recommendations_history.
CREATE TABLE recommendations (
    rank BIGINT NOT NULL,  -- Its place in the list, from 1.
    recommendation_id VARCHAR NOT NULL,  -- The same in every run that gives this action for this series and subject.
    action VARCHAR NOT NULL,  -- The kind of action, such as replace_at_age or order_spares.
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The type; null for the fleet, and for a spare that several types share.
    component VARCHAR,  -- The component, where the action is about one.
    asset_id VARCHAR,  -- The asset, where the action is about one.
    subject VARCHAR,  -- The task, parameter, target or gap, where a series can have several.
    site VARCHAR,  -- The site, where all the assets concerned work at one.
    due_on DATE,  -- When to act, in the plant's time zone; null where no date is set.
    urgent BOOLEAN NOT NULL,  -- True where a limit, a worn part or a shortage needs action within 30 days.
    saving_per_year DOUBLE,  -- A year's gain over present practice, in saving_unit, less what other actions count; null where none is claimed.
    saving_lo DOUBLE,  -- Lower end of its 95% interval.
    saving_hi DOUBLE,  -- Upper end of that interval.
    saving_unit VARCHAR,  -- money (the records' currency), downtime_h or failures. Add up savings of one unit only.
    saving_alone DOUBLE,  -- The gain if no other action were taken; these must not be added up.
    evidence VARCHAR NOT NULL,  -- strong or moderate; weak evidence gives no action.
    state VARCHAR NOT NULL,  -- new, or standing where the run before gave it too.
    first_seen_on DATE NOT NULL,  -- The day described by the run that first listed it; an absence of 30 days starts it afresh.
    decision VARCHAR,  -- accepted or dismissed, as it stood when the run listed it; else null.
    decision_note VARCHAR,  -- What the planner wrote with the decision.
    title VARCHAR NOT NULL,  -- The order in one sentence, in the run's language.
    reason VARCHAR NOT NULL,  -- The order, why, and what it is worth, in the run's language.
    title_en VARCHAR NOT NULL,  -- title in English.
    reason_en VARCHAR NOT NULL,  -- reason in English.
    title_uk VARCHAR NOT NULL,  -- title in Ukrainian.
    reason_uk VARCHAR NOT NULL  -- reason in Ukrainian.
);

-- The list of every published run, and the actions that each run found resolved.
CREATE TABLE recommendations_history (
    run_id VARCHAR NOT NULL,  -- The run, as in runs.
    rank BIGINT,  -- As in recommendations; null where resolved.
    recommendation_id VARCHAR NOT NULL,  -- As in recommendations.
    action VARCHAR NOT NULL,  -- As in recommendations.
    level VARCHAR NOT NULL,  -- As in recommendations.
    asset_type VARCHAR,  -- As in recommendations.
    component VARCHAR,  -- As in recommendations.
    asset_id VARCHAR,  -- As in recommendations.
    subject VARCHAR,  -- As in recommendations.
    site VARCHAR,  -- As in recommendations.
    due_on DATE,  -- As in recommendations; null where resolved.
    saving_per_year DOUBLE,  -- As in recommendations; null where resolved.
    saving_lo DOUBLE,  -- As in recommendations.
    saving_hi DOUBLE,  -- As in recommendations.
    saving_unit VARCHAR,  -- As in recommendations.
    evidence VARCHAR NOT NULL,  -- As in recommendations.
    state VARCHAR NOT NULL,  -- new, standing, or resolved where the run before gave it and this one did not.
    first_seen_on DATE NOT NULL,  -- As in recommendations.
    decision VARCHAR,  -- As in recommendations.
    title_en VARCHAR NOT NULL,  -- As in recommendations.
    reason_en VARCHAR NOT NULL,  -- As in recommendations.
    title_uk VARCHAR NOT NULL,  -- As in recommendations.
    reason_uk VARCHAR NOT NULL  -- As in recommendations.
);

-- The dated jobs of the next 90 days, for the actions that are not dismissed.
CREATE TABLE work_plan (
    job_id VARCHAR NOT NULL,  -- The same from run to run while the job is pending.
    due_on DATE NOT NULL,  -- When to do it, in the plant's time zone.
    recommendation_id VARCHAR NOT NULL,  -- The row of recommendations that asks for it.
    action VARCHAR NOT NULL,  -- As in recommendations.
    site VARCHAR,  -- Where the asset works.
    asset_type VARCHAR,  -- Its type.
    asset_id VARCHAR,  -- The asset; null for a job about a whole type.
    component VARCHAR  -- The component to work on.
);

-- Every accept, dismiss and reopen made before the latest run, oldest first.
CREATE TABLE decisions (
    recommendation_id VARCHAR NOT NULL,  -- The action.
    decision VARCHAR NOT NULL,  -- accepted, dismissed or reopened.
    note VARCHAR,  -- What the planner wrote.
    decided_at TIMESTAMPTZ NOT NULL,  -- When.
    first_seen_on DATE NOT NULL  -- The action's first_seen_on at the time, which tells its occasions apart.
);

-- The verdict on each target set under [[requirement]].
CREATE TABLE requirement_checks (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    indicator VARCHAR NOT NULL,  -- mtbf or availability.
    unit VARCHAR NOT NULL,  -- The series' unit, which an MTBF and its target are in.
    target DOUBLE NOT NULL,  -- The least value required.
    observed DOUBLE,  -- As in indicators.
    failures BIGINT NOT NULL,  -- The failures behind it.
    alpha DOUBLE NOT NULL,  -- The risk allowed of failing a series that meets the target.
    beta DOUBLE NOT NULL,  -- The risk allowed of passing one that does not.
    p_below DOUBLE,  -- The chance of so bad a record from a series just on target; null where it cannot be tested.
    p_above DOUBLE,  -- The chance of so good a record, likewise.
    verdict VARCHAR NOT NULL  -- below where p_below <= alpha, met where p_above <= beta, else undecided.
);
