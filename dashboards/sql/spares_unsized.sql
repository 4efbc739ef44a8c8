SELECT reason, count(*) AS parts FROM spares WHERE stock IS NULL AND reason IS NOT NULL GROUP BY ALL ORDER BY ALL
