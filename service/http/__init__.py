"""What every route shares: access, reading bodies, problems and observation."""
