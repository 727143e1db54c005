"""Getting logs in: the site client, its raw archive, and one reader a format."""

from jinrolog.scraper.loading import Imported, import_logs, load
from jinrolog.scraper.sites.scraping import Scraped, ScrapePlan, scrape

__all__ = ["Imported", "ScrapePlan", "Scraped", "import_logs", "load", "scrape"]
