"""From talk to events, and how well that works."""
