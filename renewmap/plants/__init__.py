"""Machines that turn a resource into power, and what they cost."""
