"""Why the service turns a request down. Any other `InputError` is answered with 422."""

from etcs_orchestrator.errors import InputError


class Refusal(InputError):
    status: int


class NotFound(Refusal):
    status = 404


class Conflict(Refusal):
    status = 409


class TooLarge(Refusal):
    status = 413


class QueueFull(Refusal):
    status = 429


class StorageError(Refusal):
    status = 507
