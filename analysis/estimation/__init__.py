"""Role estimation after Otsuki (2021): features, networks, their training and their scores."""
