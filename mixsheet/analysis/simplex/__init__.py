"""A small model written out, and solved by hand as a textbook would."""
