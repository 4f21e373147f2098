"""What `siltrace selftest` tries on an installation: figures from outside, and mistakes planted in a small project."""
