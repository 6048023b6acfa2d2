"""One document model, and its PDF, workbook, CSV, JSON and terminal forms."""
