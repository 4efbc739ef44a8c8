"""Finding the failed part, and how far checks and monitoring can be trusted."""
