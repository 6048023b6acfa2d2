"""Study files, tables, quantities and fault tree models, read into typed values."""
