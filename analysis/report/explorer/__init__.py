"""Static pages beside the report: an index, and a page for each village."""

from jinrolog.analysis.report.explorer.site import explorer_folder, write_explorer

__all__ = ["explorer_folder", "write_explorer"]
