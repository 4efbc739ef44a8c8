SELECT * FROM forecasts WHERE level = 'fleet' AND horizon_days = 90
