"""Sources with a url: databases and paged JSON APIs."""
