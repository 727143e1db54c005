"""Getting logs in: the site client, its raw archive, and one reader a format."""

from jinrolog.scraper.loading import Imported, import_logs, load

__all__ = ["Imported", "import_logs", "load"]
