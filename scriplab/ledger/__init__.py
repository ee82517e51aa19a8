"""From a list of transfers to a report, a measured network, and advice on the money supply."""
