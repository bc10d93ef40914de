"""The numeric screen. It chooses what to try to prove, and proves nothing."""
