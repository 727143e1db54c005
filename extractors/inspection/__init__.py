"""Tools for whoever writes rules: how each rule does, what is missed, and why a post was read as it was."""
