"""Exact fault trees: a model is simplified, cut into modules, and each becomes a decision diagram."""
