"""The `jinrolog` command."""

from jinrolog.cli.app import main

__all__ = ["main"]
