"""Life periods and calendar level shifts: change points of ω(t) and λ(t)."""
