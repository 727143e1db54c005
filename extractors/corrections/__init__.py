"""The user's corrections to the extracted events."""
