"""The agents, and finding one by name or import path."""
