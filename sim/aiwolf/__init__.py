"""Playing on an official AIWolf server, and writing simulated games as its logs."""

from jinrolog.sim.aiwolf.client import ServerGames, join_server

__all__ = ["ServerGames", "join_server"]
