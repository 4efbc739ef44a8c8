"""How many spares to hold: demand, sufficiency, kits and their allocation."""
