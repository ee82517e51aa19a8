"""The open model: users who come and go, many prices, and a policy that makes money."""
