"""The database: its tables and migrations, writing and reading villages, search and export."""
