// Starts `siltrace lsp` from the project's Python environment. Every feature is the server's.
const fs = require("fs");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const ENVIRONMENTS = [".venv", "siltrace-env", "../.venv", "../siltrace-env"];
const PROGRAM = process.platform === "win32" ? "Scripts/siltrace.exe" : "bin/siltrace";

let client;

function findProgram() {
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const named = vscode.workspace.getConfiguration("siltrace").get("program");
  if (named) return path.resolve(folders[0] ?? "", named);
  const candidates = folders.flatMap((folder) => ENVIRONMENTS.map((name) => path.join(folder, name, PROGRAM)));
  return candidates.find((candidate) => fs.existsSync(candidate)) ?? "siltrace";
}

exports.activate = async () => {
  if (!vscode.workspace.isTrusted) return;
  const command = findProgram();
  const documentSelector = [{ scheme: "file", pattern: "**/*.{md,markdown,csv,tsv}" }];
  client = new LanguageClient("siltrace", "siltrace", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Nothing is checked while you type, because ${command} did not start. Give its path in the setting siltrace.program.`,
    );
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
