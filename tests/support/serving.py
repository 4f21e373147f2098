"""The preview, driven by hand."""

import re

from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.livereload import LiveReloadServer

from siltrace.site.plugin import SiltracePlugin


class Running:
    """`mkdocs serve` without its socket: each build has a new configuration, and the plugin that MkDocs has kept."""

    def __init__(self, plant, folder, *, dirty=False, listens=False):
        self.plant, self.folder, self._dirty, self._kept = plant, folder, dirty, SiltracePlugin()
        config = self.build()
        self.server = LiveReloadServer(self.build, "127.0.0.1", 0, str(folder))
        self._kept.on_serve(self.server, config=config)
        if listens:
            self.server.server_bind()
            self.server.server_activate()
        else:
            self.server.server_close()

    def build(self, command="serve"):
        config = load_config(str(self.plant.root / "mkdocs.yml"), site_dir=str(self.folder))
        self.plugin = config.plugins["siltrace"]
        vars(self.plugin).update({name: value for name, value in vars(self._kept).items() if name != "config"})
        config.plugins.on_startup(command=command, dirty=self._dirty)
        build(config, dirty=self._dirty)
        vars(self._kept).update(vars(self.plugin))
        return config

    def get(self, path):
        """None for a 404."""
        statuses = []
        request = {"PATH_INFO": f"/{path}".encode().decode("latin-1")}
        body = self.server.get_app()(request, lambda status, _: statuses.append(status))
        content = re.sub(rb"(?s)<script>\s*var livereload.*?</script>", b"", b"".join(body))
        getattr(body, "close", list)()
        return None if statuses[0].startswith("404") else content
