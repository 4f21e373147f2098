"""A small editor for the tests of the language server. It counts columns in UTF-16, and shares no code with it."""

import asyncio
import re
import sys

from lsprotocol import types

SERVER = [sys.executable, "-m", "siltrace", "lsp"]
CURSOR = "‸"
WIDE = "λ𝜆\u00ad"
"""Two bytes and one UTF-16 unit; four bytes and two units; and a soft hyphen, which reading drops."""


def units(text):
    return len(text.encode("utf-16-le")) // 2


def offset(text, position):
    lines = re.split(r"(?<=\n)", text)
    before = lines[position.line].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le")
    return len("".join(lines[: position.line])) + len(before)


def applied(text, edits):
    result = text
    for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
        result = result[: offset(text, edit.range.start)] + edit.new_text + result[offset(text, edit.range.end) :]
    return result


class Editor:
    """On a project whose files all have CRLF. In what a test types, each line end is CRLF too."""

    def __init__(self, client, plant):
        self.client, self.plant = client, plant
        self.texts, self.version = {}, 0
        for path in plant.folder.rglob("*"):
            if path.suffix in (".md", ".csv"):
                path.write_bytes(re.sub(rb"\r?\n", b"\r\n", path.read_bytes()))

    def uri(self, file):
        return (self.plant.folder / file).as_uri()

    def file_of(self, uri):
        paths = (path.relative_to(self.plant.folder).as_posix() for path in self.plant.folder.rglob("*"))
        return next(file for file in paths if self.uri(file).lower() == uri.lower())

    def document(self, file):
        return types.TextDocumentIdentifier(self.uri(file))

    def text(self, file):
        return self.texts[file] if file in self.texts else (self.plant.folder / file).read_bytes().decode()

    def under(self, file, place):
        return self.text(file)[offset(self.text(file), place.start) : offset(self.text(file), place.end)]

    def show(self, file, text):
        self.version += 1
        if file in self.texts:
            document = types.VersionedTextDocumentIdentifier(self.version, self.uri(file))
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(self.uri(file), "markdown", self.version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[file] = text

    def type(self, file, old, new):
        """Replaces the first `old`, without saving. The result is the place of the cursor in `new`, if it has one."""
        old, new = old.replace("\n", "\r\n"), new.replace("\n", "\r\n")
        assert old in self.text(file), f"{old!r} is not in {file}"
        text = self.text(file).replace(old, new, 1)
        self.show(file, text.replace(CURSOR, ""))
        lines = text.partition(CURSOR)[0].split("\n")
        return {"text_document": self.document(file), "position": types.Position(len(lines) - 1, units(lines[-1]))}

    def point(self, file, marked):
        return self.type(file, marked.replace(CURSOR, ""), marked)

    async def after(self, uri, action):
        """The diagnostics that are sent for a URI once `action` is done."""
        # Once this is answered, whatever was sent before it has arrived.
        await self.client.text_document_code_lens_async(
            types.CodeLensParams(types.TextDocumentIdentifier("untitled:1"))
        )
        self.client.diagnostics.pop(uri, None)
        action()
        async with asyncio.timeout(60):
            while uri not in self.client.diagnostics:
                await asyncio.sleep(0.005)
        return list(self.client.diagnostics[uri])

    async def diagnostics(self, file, old="", new=""):
        return await self.after(self.uri(file), lambda: self.type(file, old, new))

    async def fixes(self, file, diagnostic):
        context = types.CodeActionContext([diagnostic])
        actions = await self.client.text_document_code_action_async(
            types.CodeActionParams(self.document(file), diagnostic.range, context)
        )
        return [action for action in actions if action.diagnostics[0].message == diagnostic.message]

    def apply(self, edit):
        for uri, edits in edit.changes.items():
            file = self.file_of(uri)
            self.show(file, applied(self.text(file), edits))

    def close(self, file):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.document(file)))
        del self.texts[file]
