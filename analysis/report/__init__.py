"""The report, one HTML file, and the explorer beside it."""

from jinrolog.analysis.report.writing import check_report, claim_table, write_report

__all__ = ["check_report", "claim_table", "write_report"]
