"""SIL allocation: THR to p_h to p_b to bTHR to SIL, and the questions that an assessor asks of it."""
