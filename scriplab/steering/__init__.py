"""A running economy, from its counts by period: the next move, in the operator's own terms."""
