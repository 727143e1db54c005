"""The engine, the agents that play in it, and tournaments between them."""
