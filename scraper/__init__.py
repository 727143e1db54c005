"""Getting logs in: the site client, the raw archive and one reader a format."""
