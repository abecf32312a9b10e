class LandauError(Exception):
    """A failure that is not the input's, such as a full disk or a missing command."""


class InputError(LandauError, ValueError):
    """Bad input, with the command's message."""


class LandauWarning(UserWarning):
    """Input that was ignored, or a caveat that some results have."""
