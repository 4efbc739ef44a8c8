SELECT asset::INTEGER AS asset, date_diff('month', $first, month)::INTEGER AS period,
    if(mixed, hours, exposure) / watched_h * 24 AS duty
FROM asset_months JOIN numbered_assets USING (asset_id)
WHERE watched_h > 0
