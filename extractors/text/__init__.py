"""From a post's text to rule matches: lines, names, mood and matching."""
