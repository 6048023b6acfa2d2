"""`railrisk tree`: the analysis of one Open-PSA fault tree, and its report."""
