"""Track section ranking (URRAN): screening, integral risk, priority, and a programme under a budget."""
