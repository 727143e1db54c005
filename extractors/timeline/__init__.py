"""What happened in a village whose log has talk only. Unlike extraction, this may use true roles."""

from jinrolog.extractors.timeline.completion import complete

__all__ = ["complete"]
