-- For the fleet and each type, as lists: the last $1 backtests of 30 days.
WITH latest AS (
    -- An origin is a month's start in the plant's zone, which in UTC may be the day before.
    SELECT *, strftime(origin::TIMESTAMP + INTERVAL 2 DAY, '%Y-%m') AS month
    FROM backtests
    WHERE horizon_days = 30 AND expected IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY asset_type ORDER BY origin DESC) <= $1
)
SELECT asset_type,
    {
        'month': list(month ORDER BY origin), 'recorded': list(actual ORDER BY origin),
        'expected': list(round(expected, 2) ORDER BY origin), 'flat': list(round(flat_expected, 2) ORDER BY origin),
        'lo80': list(lo80 ORDER BY origin), 'hi80': list(hi80 ORDER BY origin),
        'lo95': list(lo95 ORDER BY origin), 'hi95': list(hi95 ORDER BY origin)
    } AS replay
FROM latest
GROUP BY asset_type
