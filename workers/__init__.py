"""Simulations as durable jobs: their record in Redis, and the Celery workers that run them."""
