import pytest_asyncio
import pytest_lsp
from lsprotocol import types

from support import Plant
from support.editor import SERVER, Editor


@pytest_lsp.fixture(scope="session", config=pytest_lsp.ClientServerConfig(SERVER))
async def client(lsp_client: pytest_lsp.LanguageClient):
    """One server for all tests, so each also shows that those before it did not stop it."""
    lsp_client.registered = []
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: lsp_client.registered.append(params))
    lsp_client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda *_: None)
    await lsp_client.initialize_session(types.InitializeParams(pytest_lsp.client_capabilities("visual-studio-code")))
    yield
    await lsp_client.shutdown_session()


@pytest_asyncio.fixture
async def editor(client, tmp_path):
    editor = Editor(client, Plant(tmp_path / "Anlage λ #1", "terminal"))
    yield editor
    for file in list(editor.texts):
        editor.close(file)
