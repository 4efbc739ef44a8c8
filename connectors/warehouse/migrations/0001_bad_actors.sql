-- Each asset's failures against what the other assets of its type would have had at the same ages and use.
CREATE TABLE bad_actors (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The type that it is compared within.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- The asset.
    span VARCHAR NOT NULL,  -- whole, or last_year where that is the stronger evidence; the figures cover this span.
    failures BIGINT NOT NULL,  -- Its failures, with those of one day or one repair counted once.
    expected DOUBLE,  -- What its peers would have had; null with fewer than three of them.
    ratio DOUBLE,  -- failures / expected.
    ratio_lo DOUBLE,  -- Lower end of its 95% interval; null with no failures.
    ratio_hi DOUBLE,  -- Upper end of that interval.
    p_value DOUBLE,  -- The chance of so many at 1.25 times the peers' rate, allowing for the choice of span.
    q_value DOUBLE,  -- p_value adjusted over all assets in service (Benjamini-Hochberg).
    verdict VARCHAR NOT NULL  -- bad_actor, recovered, small_excess, within_chance, too_few_peers or out_of_service.
);
