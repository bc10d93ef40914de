"""Why code was not generated, or is not to be trusted everywhere."""


class GenerationError(Exception):
    """A kernel or a destination was refused. The message names it, and the cause."""


class GenerationWarning(UserWarning):
    """A kernel was generated, but is proved only on part of its domain, or loses digits there."""
