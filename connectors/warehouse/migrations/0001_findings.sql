-- What the estimates show about a series, in words.
CREATE TABLE findings (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- Null for the fleet.
    component VARCHAR,  -- Null except at the component level.
    asset_id VARCHAR,  -- Null except at the asset level.
    code VARCHAR NOT NULL,  -- The sort of finding, for filtering.
    message VARCHAR NOT NULL,  -- The finding, in English.
    template VARCHAR NOT NULL,  -- Its template, which pages translate.
    parameters VARCHAR NOT NULL  -- The values that fill the template, as JSON.
);
