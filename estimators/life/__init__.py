"""Lives that end once: their curves and their laws."""
