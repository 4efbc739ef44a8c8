"""Small synthetic plants, and the seeded simulator that makes them."""
