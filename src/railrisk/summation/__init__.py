"""Total system risk: sums a hazard log, judges the total, and spends a risk budget."""
