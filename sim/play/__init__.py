"""One game: the engine, its referee, and what each player may know."""
