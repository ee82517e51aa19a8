"""A finite network, played event by event at its true prices."""
