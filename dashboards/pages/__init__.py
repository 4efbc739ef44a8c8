"""What each page says; its layout is the template of the same subject."""
