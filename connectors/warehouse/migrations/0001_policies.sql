-- The maintenance policies weighed for each series, and for each routine task. One of each is selected.
CREATE TABLE policies (
    level VARCHAR NOT NULL,  -- type or component.
    asset_type VARCHAR,  -- The series' type.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    task VARCHAR,  -- The routine work that the row is about; null for replacement.
    policy VARCHAR NOT NULL,  -- run_to_failure, age_replacement, block_replacement, present_practice, or a task's policy.
    unit VARCHAR,  -- Of ages and periods.
    replace_at DOUBLE,  -- The best age or period, not rounded; null where the policy sets none.
    cost_rate DOUBLE,  -- Long-run cost for one asset in a unit of use, in measure; null where it cannot be told.
    selected BOOLEAN NOT NULL,  -- The policy to follow.
    verdict VARCHAR,  -- Why the selected policy was chosen, as a code.
    measure VARCHAR,  -- What costs are counted in: money, downtime_h or failures.
    cost_basis VARCHAR,  -- Where they come from: parts, parts_and_log, log, downtime or count; settings or register for a whole unit's price.
    failure_cost DOUBLE,  -- The cost of one failure.
    planned_cost DOUBLE,  -- The cost of one planned job.
    break_even_ratio DOUBLE,  -- The ratio of failure_cost to planned_cost above which this policy beats running to failure.
    distribution VARCHAR,  -- The life law behind the figures.
    present_policy VARCHAR,  -- What the log shows is done now; null where there is no log.
    present_at DOUBLE,  -- Its typical age or period.
    present_cost_rate DOUBLE,  -- Its cost, like cost_rate.
    mandatory BOOLEAN  -- True where the work is statutory or for safety, and so is never dropped or lengthened.
);

-- Cost against the age or period of a policy, for charts.
CREATE TABLE cost_curves (
    level VARCHAR NOT NULL,  -- As in policies.
    asset_type VARCHAR,  -- As in policies.
    component VARCHAR,  -- As in policies.
    asset_id VARCHAR,  -- As in policies.
    task VARCHAR,  -- As in policies.
    policy VARCHAR NOT NULL,  -- As in policies.
    replace_at DOUBLE NOT NULL,  -- An age or period, in the unit of policies.
    cost_rate DOUBLE NOT NULL,  -- The cost of following it, in the measure of policies.
    lo DOUBLE,  -- Lower end of the 95% interval that the fit's uncertainty gives.
    hi DOUBLE  -- Its upper end.
);
