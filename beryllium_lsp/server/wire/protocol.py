"""pygls's protocol, mended so that every request gets an answer and nothing piles up."""

from __future__ import annotations

import json
import logging
from concurrent.futures import Future
from typing import Any

from cattrs import transform_error
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol

from beryllium_lsp.server.wire.tolerance import tolerable

log = logging.getLogger(__name__)

# pygls's own handlers split lines at form feeds, run commands that cannot be cancelled, and exit without
# stopping the index.
_REPLACED = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS,
    types.WORKSPACE_EXECUTE_COMMAND,
    types.EXIT,
)


class InvalidArgument(JsonRpcException):
    """The client's mistake. The message names it."""

    CODE = types.ErrorCodes.InvalidParams.value


class RequestFailed(JsonRpcException):
    """A well-formed request that cannot be done. The message is for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class ContentModified(JsonRpcException):
    """The answer would be for a text that is gone. Editors ask again, and show nothing."""

    CODE = types.LSPErrorCodes.ContentModified.value


class Protocol(LanguageServerProtocol):
    def _register_builtin_features(self) -> None:
        super()._register_builtin_features()  # type: ignore[no-untyped-call]
        for method in _REPLACED:
            del self.fm.builtin_features[method]

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    def receive(self, body: bytes) -> None:
        try:
            data = json.loads(body)
        except (ValueError, RecursionError) as error:
            self._refuse(None, types.ErrorCodes.ParseError, f"the message is not JSON: {error}")
            return
        if not isinstance(data, dict) or not isinstance(data.get("id"), int | str | None):
            self._refuse(None, types.ErrorCodes.InvalidRequest, "a message must be an object with a plain id")
        elif isinstance(data.get("method"), str):
            self._receive_call(data.get("id"), data["method"], data.get("params"))
        elif "result" in data or "error" in data:
            self._receive_response(data)
        else:
            self._refuse(data.get("id"), types.ErrorCodes.InvalidRequest, "the message has no method")

    def _receive_call(self, msg_id: int | str | None, method: str, params: object) -> None:
        problem = self._out_of_turn(method)
        params_type: Any = types.METHOD_TO_TYPES[method][2] if method in types.METHOD_TO_TYPES else None
        if problem is None and params_type is not None:
            try:
                params = self._converter.structure(
                    tolerable(method, params or {}, self._converter), params_type
                )
            except Exception as error:
                causes = "; ".join(transform_error(error, "params"))
                problem = types.ErrorCodes.InvalidParams, f"bad parameters for {method}: {causes}"
        if problem is not None and msg_id is not None:
            self._refuse(msg_id, *problem)
        elif problem is not None:
            log.warning("ignored %s: %s", method, problem[1])
        elif msg_id is None:
            self._handle_notification(method, params)
        else:
            self._ctx_msg_id.set(msg_id)
            self._handle_request(msg_id, method, params)

    def _out_of_turn(self, method: str) -> tuple[types.ErrorCodes, str] | None:
        if method == types.EXIT:
            return None
        if self._shutdown:
            return types.ErrorCodes.InvalidRequest, "the server has been shut down"
        if self._workspace is None and method != types.INITIALIZE:
            return types.ErrorCodes.ServerNotInitialized, "send initialize first"
        if self._workspace is not None and method == types.INITIALIZE:
            return types.ErrorCodes.InvalidRequest, "the server is already initialised"
        return None

    def _receive_response(self, data: dict[str, Any]) -> None:
        """Results stay plain JSON, so that a client's odd answer cannot get lost in validation."""
        future = self._request_futures.get(data.get("id", ""))
        if future is None or future.done() or data["id"] not in self._result_types:
            return
        if data.get("error") is not None:
            future.set_exception(JsonRpcException(str(data["error"])))
        else:
            future.set_result(data.get("result"))

    def _refuse(self, msg_id: int | str | None, code: types.ErrorCodes, message: str) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": msg_id, "error": {"code": code, "message": message}})

    def _execute_handler(self, msg_id: int | str, *args: Any, **kwargs: Any) -> None:
        super()._execute_handler(msg_id, *args, **kwargs)
        # pygls forgets a request's future, but never a notification's.
        if (future := self._request_futures.get(msg_id)) is not None:
            future.add_done_callback(lambda _: self._request_futures.pop(msg_id, None))

    def _handle_cancel_notification(self, msg_id: int | str) -> None:
        # Editors cancel requests that were just answered all the time; that is not worth a warning.
        if msg_id in self._request_futures:
            super()._handle_cancel_notification(msg_id)

    def _send_handler_result(self, future: Future[Any], *, msg_id: int | str) -> None:
        error = None if future.cancelled() else future.exception()
        if isinstance(error, JsonRpcException):  # Meant for the client, so no traceback is logged.
            self._send_response(msg_id, error=error.to_response_error())
        else:
            super()._send_handler_result(future, msg_id=msg_id)

    def _send_response(
        self, msg_id: int | str, result: Any | None = None, error: types.ResponseError | None = None
    ) -> None:
        if error is not None:
            super()._send_response(msg_id, error=error)
            return
        response = {"jsonrpc": self.VERSION, "id": msg_id, "result": result}
        try:
            body = json.dumps(response, default=self._serialize_message, allow_nan=False).encode()
        except (TypeError, ValueError, AttributeError, RecursionError) as cause:
            log.exception("cannot send a result")
            self._refuse(msg_id, types.ErrorCodes.InternalError, f"the result is not JSON: {cause}")
        else:
            assert self.writer
            self.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
