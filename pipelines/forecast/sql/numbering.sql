-- Numbers for assets and components, in order of type. Every type has a component, if only an unnamed one.
CREATE OR REPLACE TEMP TABLE numbered_assets AS
SELECT asset_id, asset_type, row_number() OVER (ORDER BY asset_type, asset_id) - 1 AS asset,
    count(DISTINCT unit) OVER (PARTITION BY asset_type) > 1 AS mixed,
    if(mixed, hours_from, age_from) AS age_from
FROM asset_windows;

CREATE OR REPLACE TEMP TABLE numbered_components AS
SELECT asset_type, component, row_number() OVER (ORDER BY asset_type, component) - 1 AS part
FROM (SELECT DISTINCT asset_type FROM asset_windows) LEFT JOIN component_downtime USING (asset_type);
