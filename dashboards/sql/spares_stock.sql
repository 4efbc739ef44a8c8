SELECT *, count(*) OVER () AS total, count(order_now) OVER () AS counted,
    count(*) FILTER (order_now > 0) OVER () AS short
FROM spares
WHERE stock IS NOT NULL
ORDER BY p_no_shortage NULLS LAST, asset_type, component
LIMIT $1
