"""The errors that the service adds to those of the engine."""

from core.errors import InvalidRequestError, LimitExceededError, LiveCutError


class UnknownGraphError(LiveCutError, LookupError):
    code = "unknown_graph"


class SettingsConflictError(LiveCutError):
    code = "settings_conflict"


class KeyReusedError(LiveCutError):
    code = "idempotency_key_reused"


class GraphReplacedError(LiveCutError):
    """The request was meant for an earlier graph of the same name."""

    code = "graph_replaced"


class MalformedRequestError(InvalidRequestError):
    """The body or the query string cannot be read at all."""


class UnsupportedBodyError(InvalidRequestError):
    """The body comes in a wrapping that the server does not open."""


class BodyTooLargeError(LimitExceededError):
    """The body, as sent or unpacked, is past the server's limit."""


class BusyError(LimitExceededError):
    """The same request may succeed in a moment."""


class NotReadyError(LiveCutError):
    code = "not_ready"


class GraphFailedError(LiveCutError):
    code = "graph_failed"


class StoreError(LiveCutError):
    """The store cannot be opened or reached. A write that meets this may have been stored, or not."""

    code = "store_unavailable"


class StoreFullError(StoreError):
    code = "storage_full"


class DamageError(StoreError):
    """What the store holds is not what was written."""

    code = "graph_failed"
