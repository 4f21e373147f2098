"""What each page holds, as the blocks of `views.document`."""
