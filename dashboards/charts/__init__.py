"""Charts as plain Plotly dicts, each with its headline."""
