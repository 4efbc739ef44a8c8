"""From records to exposure: windows, downtime, clocks and component lives."""
