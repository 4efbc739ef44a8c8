"""Systems of blocks: exact reliability and availability, and their simulation."""
