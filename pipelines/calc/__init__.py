"""`fieldrel calc`: the engineering calculations, one module a tool."""
