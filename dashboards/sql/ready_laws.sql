-- The selected law of the $1 series with the most failures, beside the Weibull shape, which tells wear.
SELECT law.asset_type, law.component, law.unit, law.distribution, law.fit_verdict,
    weibull.shape, weibull.shape_lo, weibull.shape_hi,
    law.mean_life, law.mean_life_lo, law.mean_life_hi, law.b10, law.b10_lo, law.b10_hi,
    (SELECT max(age) FROM fitted_curves AS curve
     WHERE (curve.asset_type, curve.component) IS NOT DISTINCT FROM (law.asset_type, law.component)) AS oldest,
    count(*) OVER () AS total
FROM life_fits AS law
LEFT JOIN life_fits AS weibull
    ON weibull.distribution = 'weibull' AND weibull.status = 'ok' AND weibull.asset_type = law.asset_type
    AND weibull.component IS NOT DISTINCT FROM law.component
WHERE law.selected AND law.level IN ('type', 'component')
ORDER BY law.failures DESC, law.asset_type, law.component NULLS FIRST
LIMIT $1
