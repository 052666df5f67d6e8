"""Names, headings and numbers as people type them."""
