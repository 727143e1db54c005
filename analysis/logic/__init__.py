"""Deduction: which deals of the roles are possible, and what follows from that."""
