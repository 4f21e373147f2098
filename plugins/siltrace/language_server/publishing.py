"""When the editor is told of findings: for open files only, and once the typing pauses."""

import asyncio
import logging

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from siltrace.collector import collector_paused
from siltrace.language_server.diagnostics import not_checked, placed_findings
from siltrace.language_server.workspace import Document, OpenProject
from siltrace.model.findings import CannotRun

_PAUSE_SECONDS = 0.05
_log = logging.getLogger(__name__)


class Publisher:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._due: dict[Document, bool] = {}
        """The files whose findings may have changed, and whether that is only by the typing in another."""
        self._timer: asyncio.TimerHandle | None = None

    def after_typing(self, document: Document) -> None:
        for other in document.project.documents.values():
            self._due.setdefault(other, True)
        self._due[document] = False
        self._wait()

    def after_change(self, project: OpenProject) -> None:
        """A file was saved or closed, or another program changed one."""
        project.forget()
        self._due |= dict.fromkeys(project.documents.values(), False)
        self._wait()

    def send(self, uri: str, diagnostics: list[types.Diagnostic], version: int | None = None) -> None:
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, version))

    def _wait(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE_SECONDS, self._publish)

    def _publish(self) -> None:
        due, self._due = self._due, {}
        for document in sorted(due, key=due.__getitem__):
            if document.project.documents.get(document.file) is document:
                with collector_paused():
                    self._publish_for(document, is_bystander=due[document])
        workspace = self._server.client_capabilities.workspace
        if workspace and workspace.code_lens and workspace.code_lens.refresh_support:
            self._server.workspace_code_lens_refresh(None)

    def _publish_for(self, document: Document, *, is_bystander: bool) -> None:
        """While a file is half typed, the others keep the findings that they had."""
        try:
            if is_bystander and document.project.half_typed:
                return
            diagnostics = [placed.diagnostic for placed in placed_findings(document)]
        except CannotRun as reason:
            diagnostics = [not_checked(str(reason))]
        except Exception as fault:
            _log.exception("Could not check %s", document.file)
            diagnostics = [not_checked(f"siltrace failed with {fault!r}. Run `siltrace check`, and report this.")]
        self.send(document.uri, diagnostics, document.version)
