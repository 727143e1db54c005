"""The discussion: who leans which way on whom, and who turns to whom."""
