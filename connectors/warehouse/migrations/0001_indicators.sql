-- The reliability indicators of each series. Null means not known, never zero.
CREATE TABLE indicators (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    assets BIGINT,  -- Assets watched; null for ready lifetimes.
    failures BIGINT NOT NULL,  -- Failures inside their windows.
    exposure DOUBLE NOT NULL,  -- Their use inside their windows.
    mtbf DOUBLE,  -- exposure / failures; null with no failures.
    mtbf_lo DOUBLE,  -- Lower end of its 95% chi-square interval; it exists with no failures too.
    mtbf_hi DOUBLE,  -- Upper end of that interval.
    mttr_h DOUBLE,  -- Mean of the known, finished repair durations.
    availability DOUBLE,  -- Kг: uptime / (uptime + repair downtime); null where under 80% of repair durations are known.
    unavailability DOUBLE,  -- Kп: 1 - availability.
    utilisation DOUBLE,  -- Kтв: uptime / (uptime + repair + planned downtime); null where under 80% of either's durations are known.
    uptime_share DOUBLE,  -- Kсд: uptime / time watched, with every cause of stoppage counted.
    watched_h DOUBLE,  -- Clock hours watched; null for ready lifetimes and histories.
    uptime_h DOUBLE,  -- Hours watched with no known stoppage.
    repair_downtime_h DOUBLE,  -- Hours known to be down for repair; null where no repair's duration is known.
    planned_downtime_h DOUBLE,  -- Hours known to be down for planned work; null where no such duration is known.
    other_downtime_h DOUBLE,  -- Hours known to be down for other causes; null where no such duration is known, and for components.
    known_repair_share DOUBLE,  -- The share of failures whose downtime is known.
    mean_waiting_h DOUBLE,  -- Mean of the known waiting times of failures.
    labour_h DOUBLE,  -- Sum of the known labour, over all kinds.
    cost DOUBLE,  -- Sum of the known costs, over all kinds.
    failure_cost DOUBLE,  -- The part of cost that failures account for.
    planned_share DOUBLE,  -- Planned records / (planned records + failures); null where the log has no planned work.
    defects BIGINT,  -- Defects found and mended before they became failures.
    prevention_effectiveness DOUBLE,  -- K_еп: defects / (defects + failures); null where the log records no defects.
    prevention_gain DOUBLE  -- W: 1 / (1 - K_еп).
);

-- The main indicators of every published run.
CREATE TABLE indicators_history (
    run_id VARCHAR NOT NULL,  -- The run, as in runs.
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    failures BIGINT NOT NULL,  -- As in indicators.
    exposure DOUBLE NOT NULL,  -- As in indicators.
    mtbf DOUBLE,  -- As in indicators.
    mtbf_lo DOUBLE,  -- As in indicators.
    mtbf_hi DOUBLE,  -- As in indicators.
    mttr_h DOUBLE,  -- As in indicators.
    availability DOUBLE,  -- As in indicators.
    utilisation DOUBLE,  -- As in indicators.
    repair_downtime_h DOUBLE,  -- As in indicators.
    planned_downtime_h DOUBLE,  -- As in indicators.
    cost DOUBLE  -- As in indicators.
);

-- The failure flow ω(t): failures per unit of exposure, by age and by calendar month.
CREATE TABLE failure_flow (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    axis VARCHAR NOT NULL,  -- age or calendar.
    age_from DOUBLE,  -- The start of the age interval; null on the calendar axis.
    age_to DOUBLE,  -- Its end, included.
    month DATE,  -- The month's first day; null on the age axis.
    failures BIGINT NOT NULL,  -- Failures in the interval.
    exposure DOUBLE NOT NULL,  -- Use of the assets at risk in it.
    omega DOUBLE,  -- failures / exposure; null with no exposure.
    omega_lo DOUBLE,  -- Lower end of its exact 95% Poisson interval.
    omega_hi DOUBLE  -- Upper end of that interval.
);

-- The mean cumulative function H(t): failures per asset by age (Nelson, with late entry).
CREATE TABLE mcf (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    age DOUBLE NOT NULL,  -- A failure age; thinned evenly above 200 a series.
    at_risk BIGINT NOT NULL,  -- Assets watched at that age.
    mcf DOUBLE NOT NULL,  -- Mean failures per asset, from the least age watched up to it.
    se DOUBLE,  -- Its Lawless-Nadeau standard error; the Poisson one where that would be zero, as for one asset.
    lo DOUBLE,  -- Lower end of its 95% log-normal interval.
    hi DOUBLE  -- Upper end of that interval.
);

-- Maintenance (ТО) and repair indicators for each kind of work.
CREATE TABLE maintenance_indicators (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    kind VARCHAR NOT NULL,  -- As in events.
    events BIGINT NOT NULL,  -- Records of this work.
    mean_duration_h DOUBLE,  -- Mean of the known, finished durations.
    period DOUBLE,  -- Median use between one such work and the next on the same asset.
    period_days DOUBLE,  -- The same median in calendar days.
    duration_h DOUBLE,  -- Sum of the known, finished durations.
    labour_h DOUBLE,  -- Sum of the known labour.
    cost DOUBLE,  -- Sum of the known costs.
    duration_per_unit DOUBLE,  -- Hours of this work per unit of exposure; null where under 80% are known, else the rest are imputed.
    labour_per_unit DOUBLE,  -- Labour per unit of exposure, likewise.
    cost_per_unit DOUBLE  -- Cost per unit of exposure, likewise.
);

-- The same indicators for each planned task under the log's own name, such as ТО-1 and ТО-2.
CREATE TABLE task_indicators (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    kind VARCHAR NOT NULL,  -- As in events.
    kind_text VARCHAR NOT NULL,  -- The log's own word for the task.
    events BIGINT NOT NULL,  -- Records of this work.
    mean_duration_h DOUBLE,  -- Mean of the known, finished durations.
    period DOUBLE,  -- Median use between one such work and the next on the same asset.
    period_days DOUBLE,  -- The same median in calendar days.
    duration_h DOUBLE,  -- Sum of the known, finished durations.
    labour_h DOUBLE,  -- Sum of the known labour.
    cost DOUBLE,  -- Sum of the known costs.
    duration_per_unit DOUBLE,  -- Hours of this work per unit of exposure; null where under 80% are known, else the rest are imputed.
    labour_per_unit DOUBLE,  -- Labour per unit of exposure, likewise.
    cost_per_unit DOUBLE  -- Cost per unit of exposure, likewise.
);

-- How long work takes: V(t) and μ(t) for failures, P(done within t) for the other kinds (Kaplan-Meier).
CREATE TABLE duration_curves (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    kind VARCHAR NOT NULL,  -- As in events.
    duration_h DOUBLE NOT NULL,  -- A finished duration; thinned evenly above 50 a curve.
    at_risk BIGINT NOT NULL,  -- Jobs that lasted at least so long, unfinished ones included.
    p_done DOUBLE NOT NULL,  -- The chance of being done within it.
    p_done_lo DOUBLE,  -- Lower end of its 95% log-log interval; null where p_done is 1.
    p_done_hi DOUBLE,  -- Upper end of that interval.
    rate_per_h DOUBLE  -- Jobs finished per job-hour since the curve's previous row.
);

-- Empirical P(t), f(t) and λ(t) of lives, with late entry (Kaplan-Meier; Turnbull where failures lie between two ages).
CREATE TABLE survival_curves (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    life VARCHAR NOT NULL,  -- to_failure, resource (use until retirement) or service (calendar years until retirement).
    unit VARCHAR NOT NULL,  -- The unit of age and of the rates.
    age DOUBLE NOT NULL,  -- An age at which a life ended; thinned evenly above 200 a curve.
    at_risk DOUBLE NOT NULL,  -- Lives watched at that age.
    survival DOUBLE NOT NULL,  -- P(t): the chance of outliving it.
    lo DOUBLE,  -- Lower end of its 95% log-log interval; null on Turnbull's curves.
    hi DOUBLE,  -- Upper end of that interval.
    density DOUBLE,  -- f(t): the fall of P(t) per unit of age since the curve's previous row.
    hazard DOUBLE  -- λ(t): lives ended per unit of exposure since the curve's previous row.
);

-- Mean and gamma-percent lives read from survival_curves, with no fitted law.
CREATE TABLE observed_lives (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    life VARCHAR NOT NULL,  -- As in survival_curves.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    lives DOUBLE NOT NULL,  -- Lives watched.
    ended DOUBLE NOT NULL,  -- Those seen to end.
    first_entry DOUBLE NOT NULL,  -- The least age watched; the figures are of lives that reached it.
    mean_life DOUBLE,  -- MTTF; null unless the curve falls to zero.
    mean_life_at_least DOUBLE NOT NULL,  -- The area under the curve as far as it was watched.
    t90 DOUBLE,  -- The age that 90% outlive; null where the curve stays above.
    t50 DOUBLE  -- The age that half outlive, likewise.
);

-- Operational readiness Kог(t): up at a random moment, and no failure in the next t.
CREATE TABLE readiness (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    mission DOUBLE NOT NULL,  -- t, in unit.
    p_no_failure DOUBLE,  -- The share of watched use that no failure followed within t.
    readiness DOUBLE,  -- availability * p_no_failure.
    model VARCHAR,  -- A renewed component's selected law in life_fits, else constant; null with no failures.
    fitted_p_no_failure DOUBLE,  -- The chance of no failure within t of a random moment, by that model.
    fitted_readiness DOUBLE  -- availability * fitted_p_no_failure.
);
