"""Steering's rule: from counts by period to the next move. It knows no model of users."""
