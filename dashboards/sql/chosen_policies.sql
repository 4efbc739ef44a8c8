-- Those whose verdict can call for a change come first.
SELECT *, count(*) OVER () AS total
FROM policies
WHERE selected
ORDER BY verdict IN ('pays', 'pays_above_break_even', 'cannot_pay', 'shorten', 'lengthen', 'ageing') DESC,
    verdict = 'too_few_failures', asset_type, component, task
LIMIT $1
