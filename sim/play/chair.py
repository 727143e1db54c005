"""A short cut through the day's talk, for a table whose players are all of one kind."""

from jinrolog.core.public_events import Statement


class Chair:
    """Knows who may have something to say, so that the engine asks nobody else and records no silence.

    The engine gets one from the first agent's `new_chair(agents, roles)`, if it has that method.
    """

    def speakers(self) -> list[int]:
        """Who is to be asked in the turn that begins. With nobody, the day's talk is over."""
        raise NotImplementedError

    def statement(self, seat: int) -> Statement | None:
        """What a player says, if anything."""
        raise NotImplementedError
