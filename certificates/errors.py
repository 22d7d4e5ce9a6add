"""The two ways in which a certificate fails: it cannot be read, or it does not prove its claim."""

Path = tuple[str | int, ...]


class MalformedCertificateError(ValueError):
    """`path` leads to the offending JSON value; `line` is known when the certificate came as text."""

    def __init__(self, cause: str, path: Path = (), line: int | None = None) -> None:
        super().__init__(f"{'.'.join(str(step)[:40] for step in path)}: {cause}" if path else cause)
        self.path = path
        self.line = line


class RejectedError(Exception):
    """A condition of the proof does not hold."""

    def __init__(self, condition: str, detail: str) -> None:
        super().__init__(f"{condition}: {detail}")
