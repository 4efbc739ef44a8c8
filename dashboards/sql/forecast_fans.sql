-- For the fleet and each type, as lists: the $1 months before the forecast, and the months ahead.
-- The present month is made whole by adding the failures that it has already had.
WITH recorded AS (
    SELECT asset_type, month, failures FROM failure_flow WHERE level IN ('fleet', 'type') AND axis = 'calendar'
), ahead AS (
    SELECT p.*, coalesce(r.failures, 0) AS so_far
    FROM forecast_path AS p
    LEFT JOIN recorded AS r ON r.asset_type IS NOT DISTINCT FROM p.asset_type AND r.month = p.month
    WHERE p.expected IS NOT NULL
), paths AS (
    SELECT asset_type, min(month) AS first_month,
        {
            'month': list(strftime(month, '%Y-%m') ORDER BY month),
            'expected': list(round(so_far + expected, 2) ORDER BY month),
            'lo80': list(so_far + lo80 ORDER BY month), 'hi80': list(so_far + hi80 ORDER BY month),
            'lo95': list(so_far + lo95 ORDER BY month), 'hi95': list(so_far + hi95 ORDER BY month)
        } AS ahead
    FROM ahead
    GROUP BY asset_type
)
SELECT p.asset_type, any_value(p.ahead) AS ahead,
    {
        'past_month': coalesce(list(strftime(r.month, '%Y-%m') ORDER BY r.month) FILTER (r.month IS NOT NULL), []),
        'recorded': coalesce(list(r.failures ORDER BY r.month) FILTER (r.month IS NOT NULL), [])
    } AS past
FROM paths AS p
LEFT JOIN recorded AS r ON r.asset_type IS NOT DISTINCT FROM p.asset_type
    AND r.month < p.first_month AND r.month >= p.first_month - to_months($1::INTEGER)
GROUP BY p.asset_type
