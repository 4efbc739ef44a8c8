SELECT * FROM period_comparison
