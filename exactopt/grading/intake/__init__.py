"""Submissions as they arrive: folders, zips, form answers and workbooks."""
