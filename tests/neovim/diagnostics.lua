-- Prints the diagnostics that Neovim's own client gets for the current buffer, after one edit.
local client = vim.lsp.start_client({ cmd = { vim.env.SENTENTIAL, "lsp" } })
vim.lsp.buf_attach_client(0, client)
vim.wait(60000, function() return #vim.diagnostic.get(0) == 1 end)
vim.api.nvim_buf_set_lines(0, -1, -1, false, { "lost: '😀' missing ;" })
vim.wait(60000, function() return #vim.diagnostic.get(0) == 3 end)
for _, found in ipairs(vim.diagnostic.get(0)) do
  io.stdout:write(found.lnum, ":", found.col, " ", found.code, "\n")
end
vim.cmd("qall!")
