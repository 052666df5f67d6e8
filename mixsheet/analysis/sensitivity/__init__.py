"""What each limit is worth, and over which margins and prices the plan holds."""
