"""Text, tables, cells and dates as people save them, and saving files whole."""
