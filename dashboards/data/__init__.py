"""Data files for the pages that are drawn in the browser; static/app/data.js reads them."""
