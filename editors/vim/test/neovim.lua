-- A session with `gfxc lsp` through Neovim's own client. .ci/editors runs this.

local PATIENCE = 60000

---@param what string
---@param condition fun(): boolean
local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 10), "gave up waiting for " .. what)
end

---@param count integer
---@return fun(): boolean
local function error_count(count)
  return function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) == count
  end
end

---Asks at a position, and gives the result and the encoding that it is in.
---@param feature string
---@param line integer
---@param character integer
---@param params? table
---@return table, string
local function ask(feature, line, character, params)
  params = vim.tbl_extend("error", params or {}, {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line, character = character },
  })
  local responses = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. feature, params, PATIENCE))
  local id = assert(next(responses), "no server answered")
  local result = assert(responses[id].result, feature .. ": " .. vim.inspect(responses[id]))
  return result, assert(vim.lsp.get_client_by_id(id)).offset_encoding
end

local function session()
  require("gfxc").setup()
  local folder = vim.fn.tempname() .. " [é]"
  vim.fn.mkdir(folder, "p")
  ---@param name string
  ---@param lines string[]
  local function edit(name, lines)
    vim.fn.writefile(lines, folder .. "/" .. name)
    vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/" .. name))
  end

  edit("a.g2d", { 'print("😀é", nope)' })
  wait_for("an error", error_count(1))
  assert(vim.diagnostic.get(0)[1].col == #'print("😀é", ', "the error is misplaced")
  vim.cmd("normal! $F,lC 1)")
  wait_for("the error to go", error_count(0))
  assert(ask("hover", 0, 2).contents.value:find("print(", 1, true), "no hover")

  vim.fn.writefile({ "pub def dot() {}" }, folder .. "/draw.pprs")
  edit("main.pprs", { 'import "draw";', "def main() { draw.dot(); draw.spot(); }" })
  wait_for("an error about the module", error_count(1))
  assert(ask("completion", 1, 18)[1].label == "dot", "no completion")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "def main() { draw.dot(); }" })
  wait_for("the error to go", error_count(0))
  vim.lsp.util.apply_workspace_edit(ask("rename", 1, 19, { newName = "spot" }))
  assert(vim.fn.getline(2) == "def main() { draw.spot(); }", "the call wasn't renamed")
  assert(vim.fn.getbufline(vim.fn.bufnr("draw.pprs"), 1)[1] == "pub def spot() {}", "nor the function")
  -- A request sends this buffer's change at once, and the module's follows a moment later.
  ask("hover", 1, 14)
  wait_for("the unsaved module to arrive", error_count(0))
  assert(ask("definition", 1, 19).uri:find("draw.pprs$"), "the unsaved module isn't seen")
end

local is_fine, problem = pcall(session)
io.stderr:write(is_fine and "" or problem .. "\n")
vim.cmd(is_fine and "quitall!" or "cquit")
