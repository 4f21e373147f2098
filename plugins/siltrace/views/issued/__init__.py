"""The documents that are issued to a client, composed from the blocks of the pages."""
