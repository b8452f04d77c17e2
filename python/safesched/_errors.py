"""The errors that safesched raises."""


class InputError(ValueError):
    """Bad input. The message gives the place, the value and a fix."""


class RefusedError(RuntimeError):
    """Valid input with a negative answer, such as a system that is unschedulable or too large."""


class JavaError(RuntimeError):
    """The Java engine cannot run in this process."""
