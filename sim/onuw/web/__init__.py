"""The page on which a person plays against four agents."""
