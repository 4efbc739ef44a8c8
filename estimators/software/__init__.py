"""The faults left in software, from how testing found the others."""
