"""What the functions do: the cause and effect matrix, the trip and I/O lists, and the top of a function's page."""
