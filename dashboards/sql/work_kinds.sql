SELECT *, count(*) OVER () AS total FROM maintenance_indicators WHERE level = 'fleet' ORDER BY events DESC, kind
