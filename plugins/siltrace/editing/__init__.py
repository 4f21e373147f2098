"""The one way to change a user's file in place: bytes in, bytes out, and no byte changed but those asked for."""
