"""The record in a report, and what an auditor does with it: verify, compare, sign, validate the tool."""
