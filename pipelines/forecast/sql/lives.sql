SELECT asset::INTEGER AS asset, part::INTEGER AS part, epoch(started_at) / 86400 AS began,
    if(ended_by = 'window_end', 'inf'::DOUBLE, epoch(ended_at) / 86400) AS ended,
    asset_age - age_from AS use_before, time AS length, failed
FROM component_lives AS lives
JOIN numbered_assets USING (asset_id)
JOIN numbered_components AS parts ON parts.asset_type = lives.asset_type AND parts.component = lives.component
WHERE start_seen
