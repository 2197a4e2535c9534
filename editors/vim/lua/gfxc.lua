-- Connects Neovim to `gfxc lsp`: require("gfxc").setup()

local M = {}

---The nearest folder above a file that has a `.git`, or else the file's own.
---@param file string
---@return string
local function root_of(file)
  local folder = vim.fn.fnamemodify(file, ":p:h")
  local candidate = folder
  while vim.fn.getftype(candidate .. "/.git") == "" do
    local parent = vim.fn.fnamemodify(candidate, ":h")
    if parent == candidate then
      return folder
    end
    candidate = parent
  end
  return candidate
end

---@param options? table Adds to the client's configuration, for instance `cmd` or `on_attach`.
function M.setup(options)
  ---@type table<string, integer?>
  local clients = {}
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("gfxc", {}),
    pattern = { "g2d", "papyrus", "svgger", "gbc" },
    callback = function(event)
      local root = root_of(vim.api.nvim_buf_get_name(event.buf))
      local defaults = { name = "gfxc", cmd = { "gfxc", "lsp" }, root_dir = root }
      local config = vim.tbl_extend("force", defaults, options or {})
      if vim.lsp.start then
        vim.lsp.start(config, { bufnr = event.buf })
        return
      end
      -- Before 0.8, Neovim neither reuses a client nor sets up completion.
      ---@diagnostic disable-next-line: deprecated
      clients[root] = clients[root] or vim.lsp.start_client(config)
      if clients[root] then
        vim.lsp.buf_attach_client(event.buf, clients[root])
        vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
      end
    end,
  })
end

return M
