SELECT *, count(*) OVER () AS total FROM system_blocks WHERE system = ? ORDER BY rank
