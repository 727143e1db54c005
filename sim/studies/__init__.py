"""Many games: simulations, comparisons with people, rule experiments, forecasts and tournaments."""
