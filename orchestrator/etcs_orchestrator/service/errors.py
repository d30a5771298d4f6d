"""Why the service turns a request down. Any other `InputError` is answered with 422."""

from etcs_orchestrator.text.errors import InputError


class Refusal(InputError):
    status: int
    headers: dict[str, str] = {}


class NotFound(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


class Exists(Conflict):
    """What is in the way is at `location`, and can be replaced there."""

    def __init__(self, detail: str, location: str) -> None:
        super().__init__(detail)
        self.headers = {"Location": location}


class Pruned(Refusal):
    status = 410


class TooSlow(Refusal):
    status = 408
    headers = {"Connection": "close"}


class TooLarge(Refusal):
    status = 413


class QueueFull(Refusal):
    status = 429
    headers = {"Retry-After": "2"}


class StorageError(Refusal):
    status = 507


class Damaged(StorageError):
    status = 500
