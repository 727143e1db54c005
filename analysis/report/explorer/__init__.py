"""Static pages beside the report: an index, and a page for each village."""
