"""The records of a plant in operation."""
