"""What people do in each situation: the action model, statistics and the report."""
