"""Bills of materials, cable schedules, test procedures and failure data."""
