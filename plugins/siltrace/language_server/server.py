"""Each request and notification of the protocol, and what answers it."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from siltrace.language_server import completion, fixes, navigation, renaming
from siltrace.language_server.diagnostics import not_checked
from siltrace.language_server.publishing import Publisher
from siltrace.language_server.text import Span
from siltrace.language_server.workspace import Document, Workspace, path_of
from siltrace.model.findings import CannotRun
from siltrace.version import __version__

Answer = TypeVar("Answer")
_log = logging.getLogger(__name__)


class _Protocol(LanguageServerProtocol):
    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls drops a malformed request, and its sender would wait for ever."""
        try:
            return super().structure_message(data)
        except JsonRpcException as fault:
            if "method" in data and isinstance(data.get("id"), int | str):
                self._send_response(data["id"], error=fault.to_response_error())
            raise


class Server(LanguageServer):
    named_project: Path | None = None

    @cached_property
    def files(self) -> Workspace:
        return Workspace(self.named_project, self.workspace.position_codec)

    def report_server_error(self, error: Exception, source: Any) -> None:
        """To the log, in place of a box that would open at each keystroke."""
        _log.error("%s", error)


# Whole texts, since pygls counts lines otherwise than editors do where a text has a form feed or the like.
server = Server("siltrace", __version__, types.TextDocumentSyncKind.Full, protocol_cls=_Protocol)
publisher = Publisher(server)


def serve(project: Path | None) -> None:
    server.named_project = project
    server.start_io()


@server.feature(types.INITIALIZED)
def _watch_files(_: types.InitializedParams) -> None:
    """Excel and git change files too."""
    offered = server.client_capabilities.workspace
    if offered and offered.did_change_watched_files and offered.did_change_watched_files.dynamic_registration:
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*")])
        watching = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        server.client_register_capability(types.RegistrationParams([watching]))


def _take(uri: str, version: int, source: str) -> None:
    try:
        document = server.files.put(uri, version, source)
    except CannotRun as reason:
        publisher.send(uri, [not_checked(str(reason))], version)
        return
    if document:
        publisher.after_typing(document)
    else:
        publisher.send(uri, [], version)


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def _opened(params: types.DidOpenTextDocumentParams) -> None:
    _take(params.text_document.uri, params.text_document.version, params.text_document.text)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _typed(params: types.DidChangeTextDocumentParams) -> None:
    if params.content_changes:
        _take(params.text_document.uri, params.text_document.version, params.content_changes[-1].text)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def _saved(params: types.DidSaveTextDocumentParams) -> None:
    if document := server.files.document(params.text_document.uri):
        publisher.after_change(document.project)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: types.DidCloseTextDocumentParams) -> None:
    publisher.send(params.text_document.uri, [])
    if document := server.files.close(params.text_document.uri):
        publisher.after_change(document.project)


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _changed_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
    paths = [path for change in params.changes if (path := path_of(change.uri))]
    for root, project in server.files.projects.items():
        if any(path.is_relative_to(root) or root.is_relative_to(path) for path in paths):
            publisher.after_change(project)


def _in_file(params: Any, answer: Callable[[Document], Answer]) -> Answer | None:
    """Nothing for a file outside any project. Where the project is gone, the file's diagnostic says so."""
    document = server.files.document(params.text_document.uri)
    with suppress(CannotRun):
        return answer(document) if document else None
    return None


def _at_cursor(params: Any, answer: Callable[[Document, Span], Answer]) -> Answer | None:
    return _in_file(params, lambda document: answer(document, document.text.cursor(params.position)))


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["[", ":"]))
def _completion(params: types.CompletionParams) -> list[types.CompletionItem] | None:
    return _at_cursor(params, completion.completions)


@server.feature(types.TEXT_DOCUMENT_HOVER)
def _hover(params: types.HoverParams) -> types.Hover | None:
    return _at_cursor(params, navigation.hover)


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def _definition(params: types.DefinitionParams) -> list[types.Location] | None:
    return _at_cursor(params, navigation.definitions)


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
def _references(params: types.ReferenceParams) -> list[types.Location] | None:
    wanted = params.context.include_declaration
    return _at_cursor(params, lambda document, cursor: navigation.references(document, cursor, with_definitions=wanted))


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _symbols_of_file(params: types.DocumentSymbolParams) -> list[types.SymbolInformation] | None:
    return _in_file(params, lambda document: navigation.symbols(document.project, [document.file]))


@server.feature(types.WORKSPACE_SYMBOL)
def _symbols_of_projects(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    found = []
    for project in server.files.projects.values():
        with suppress(CannotRun):
            found += navigation.symbols(project, project.occurrences.files, params.query)
    return found


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _quick_fixes(params: types.CodeActionParams) -> list[types.CodeAction] | None:
    return _in_file(params, lambda document: fixes.quick_fixes(document, params.range))


@server.feature(types.TEXT_DOCUMENT_CODE_LENS)
def _code_lenses(params: types.CodeLensParams) -> list[types.CodeLens] | None:
    return _in_file(params, navigation.code_lenses)


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(params: types.PrepareRenameParams) -> types.PrepareRenamePlaceholder | None:
    document = server.files.document(params.text_document.uri)
    try:
        return renaming.old_name(document, document.text.cursor(params.position)) if document else None
    except CannotRun as reason:
        raise JsonRpcException(str(reason), types.LSPErrorCodes.RequestFailed.value) from None


@server.feature(types.TEXT_DOCUMENT_RENAME)
def _rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
    """A refusal is a message and an edit that changes nothing.

    After an error Visual Studio Code would let its Markdown support rename instead. That takes `[A, B]` for a link's
    label, and puts the new name in place of the whole list.
    """
    document = server.files.document(params.text_document.uri)
    if document is None:
        return None
    edit, kind = types.WorkspaceEdit(changes={}), types.MessageType.Error
    try:
        edit, messages = renaming.renamed(document, document.text.cursor(params.position), params.new_name)
        kind = types.MessageType.Warning
    except CannotRun as reason:
        messages = [str(reason)]
    except Exception as fault:
        _log.exception("Could not rename in %s", document.file)
        messages = [f"Nothing was renamed. siltrace failed with {fault!r}. Try `siltrace rename`, and report this."]
    for message in messages:
        server.window_show_message(types.ShowMessageParams(kind, message))
    return edit
