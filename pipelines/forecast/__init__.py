"""What will fail next: forecasts, their backtests, and remaining life."""
