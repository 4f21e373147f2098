-- Types a mistake, takes its quick fix, and writes what Neovim showed to $REPORT.
local function wait_for(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10), "no diagnostics")
end

local function run()
  local id = vim.lsp.start_client({ cmd = vim.fn.json_decode(vim.env.SERVER), flags = { debounce_text_changes = 0 } })
  vim.lsp.buf_attach_client(0, id)
  assert(vim.wait(60000, function() return vim.lsp.get_client_by_id(id).initialized end, 10), "no server")
  vim.cmd("%s/name: Radars,/name: Radars, separation: λ𝜆, votng: 1oo2,/")
  wait_for(1)
  local found = vim.diagnostic.get(0)[1]
  local report = { marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }

  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  local fix = vim.lsp.buf_request_sync(0, "textDocument/codeAction", params, 60000)[id].result[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  wait_for(0)
  report.lens = vim.lsp.buf_request_sync(0, "textDocument/codeLens", params, 60000)[id].result[1].command.title
  vim.cmd("write")
  return report
end

local _, report = pcall(run)
vim.fn.writefile({ vim.fn.json_encode(report) }, vim.env.REPORT)
vim.cmd("qall!")
