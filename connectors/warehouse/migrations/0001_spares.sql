-- The stock that each spare part needs, and what to order. A part that types share has one row.
CREATE TABLE spares (
    level VARCHAR NOT NULL,  -- Always component.
    asset_type VARCHAR,  -- The type that uses the part; null for a part that the parts table gives to any type.
    component VARCHAR NOT NULL,  -- The part.
    asset_id VARCHAR,  -- Always null.
    used_by VARCHAR[],  -- The types whose demand is pooled in this row.
    status VARCHAR NOT NULL,  -- ok, or why figures are null: no_stock_count, no_lead_time, no_forecast, not_in_log or bad_values.
    reason VARCHAR,  -- The status as an English sentence, which pages translate; null where ok.
    lead_time_days DOUBLE,  -- Days from order to delivery, from parts or else the settings.
    cover_days DOUBLE,  -- The days that the stock must last: the lead time, plus the period where orders are periodic.
    service_level DOUBLE NOT NULL,  -- The chance of no shortage that the settings ask of each part.
    kits BIGINT,  -- The like kits that the stock is split among; the measures of sufficiency are those of one.
    stock BIGINT,  -- The spares to hold: enough for service_level, or this part's share of the kit's target or budget.
    on_hand DOUBLE,  -- Spares in stock; null where not known.
    order_now BIGINT,  -- The number to order: stock plus plan_extra less on_hand, and 0 where there are enough.
    unit_cost DOUBLE,  -- The price of one spare; null where not known.
    order_cost DOUBLE,  -- order_now times unit_cost.
    model VARCHAR,  -- forecast, or ages where the part wears out and its present ages set the demand.
    expected_demand DOUBLE,  -- Spares expected to be used in cover_days, by failures and planned work.
    planned_demand DOUBLE,  -- The part of that which planned replacements take, at present practice.
    plan_jobs BIGINT,  -- The work plan's replacements of this part that fall due in cover_days.
    plan_extra BIGINT,  -- The spares that those take beyond present practice, which are ordered on top of stock.
    poisson_stock BIGINT,  -- For comparison: the stock for service_level if the same mean demand were Poisson.
    p_no_shortage DOUBLE,  -- With on_hand: the chance that no demand has to wait in cover_days.
    kit_availability DOUBLE,  -- With on_hand: the share of time in which no demand is waiting.
    mean_delay_h DOUBLE,  -- With on_hand: the mean wait for a spare over all demands, which adds to MTTR.
    stock_p_no_shortage DOUBLE,  -- p_no_shortage with stock in place of on_hand.
    stock_kit_availability DOUBLE,  -- kit_availability, likewise.
    stock_mean_delay_h DOUBLE  -- mean_delay_h, likewise.
);

-- The sufficiency of all the parts in spares that have a stock, taken as one kit.
CREATE TABLE spares_kit (
    holding VARCHAR NOT NULL,  -- advised for stock, or on_hand, which leaves out the parts with no count.
    kit VARCHAR NOT NULL,  -- The setting: single, group or repair_shop.
    replenishment VARCHAR NOT NULL,  -- The setting: by_level, periodic, periodic_emergency or repair.
    parts BIGINT NOT NULL,  -- The parts counted.
    cost DOUBLE,  -- The price of the spares; null where any part has none.
    p_no_shortage DOUBLE NOT NULL,  -- The chance that no part runs short.
    kit_availability DOUBLE NOT NULL,  -- The share of time in which no demand is waiting for any part.
    mean_delay_h DOUBLE NOT NULL  -- The mean wait for a spare over all demands, which adds to MTTR.
);
