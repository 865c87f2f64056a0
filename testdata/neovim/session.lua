-- Edits main.flp as a user would, with the set-up of docs/editors.md, and fails at the first wrong answer.

---@param what string
---@param get fun(): any
---@param want any
local function expect(what, get, want)
  local got
  local came = vim.wait(30000, function()
    got = get()
    return vim.deep_equal(got, want)
  end, 10)
  assert(came, ("%s: got %s, want %s"):format(what, vim.inspect(got), vim.inspect(want)))
end

---Puts the cursor on the first text that matches.
---@param pattern string
local function visit(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern .. " is not in the buffer")
end

---@param buffer integer
---@return fun(): string[]
local function lines(buffer)
  return function()
    return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  end
end

---@return string[] the text under each mark
local function marked()
  return vim.tbl_map(function(d)
    return vim.api.nvim_buf_get_text(0, d.lnum, d.col, d.end_lnum, d.end_col, {})[1]
  end, vim.diagnostic.get(0))
end

---@param request fun(options: table)
---@return string[] "file:line:column" for each entry of the list that the request fills
local function listed(request)
  local items
  request({
    on_list = function(list)
      items = list.items
    end,
  })
  expect("a list", function()
    return items ~= nil
  end, true)
  return vim.tbl_map(function(item)
    return ("%s:%d:%d"):format(vim.fs.basename(item.filename), item.lnum, item.col)
  end, items)
end

---@param what string
---@param got any
---@param want any
local function same(what, got, want)
  assert(vim.deep_equal(got, want), ("%s: got %s, want %s"):format(what, vim.inspect(got), vim.inspect(want)))
end

vim.cmd.edit("main.flp")
local main = vim.api.nvim_get_current_buf()
expect("diagnostics", marked, { "raod" })

visit("raod")
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title == "Change to road"
  end,
})
expect("the quick fix", marked, {})

vim.api.nvim_buf_set_lines(main, -1, -1, true, { ":- , tow" })
expect("diagnostics while typing", marked, { "," })

visit("road")
same("definition", listed(vim.lsp.buf.definition), { "map.lp:2:1", "map.lp:2:12" })
local references = listed(function(options)
  vim.lsp.buf.references(nil, options)
end)
same("references", references, { "main.flp:3:30", "map.lp:2:1", "map.lp:2:12" })
same("outline", listed(vim.lsp.buf.document_symbol), { "main.flp:2:11", "main.flp:3:1" })

visit("next(X)")
expect("colours", function()
  return vim.tbl_map(function(token)
    return token.type
  end, vim.lsp.semantic_tokens.get_at_pos() or {})
end, { "function" })
vim.lsp.buf.hover()
expect("hover", function()
  local window = vim.b[main].lsp_floating_preview
  local text = window and table.concat(lines(vim.api.nvim_win_get_buf(window))(), "\n") or ""
  return text:find("evaluable") ~= nil and text:find("next : town -> town", 1, true) ~= nil
end, true)

visit("tow$")
local position = vim.lsp.util.make_position_params(0, "utf-16")
local _, completion = next(vim.lsp.buf_request_sync(main, "textDocument/completion", position, 30000))
local labels = vim.tbl_map(function(item)
  return item.label
end, completion.result)
same("completion", labels, { "next", "road", "tag", "town", "not" })

visit("road")
vim.lsp.buf.rename("street")
expect("rename in the included file", function()
  local map = vim.fn.bufnr("map.lp")
  return map > 0 and lines(map)()[2]
end, "street(1,2). street(2,1).")

vim.api.nvim_buf_set_lines(main, -2, -1, true, {})
vim.lsp.buf.format({ timeout_ms = 30000 })
expect("formatting", lines(main), {
  '#include "map.lp".',
  "#function next : town -> town.",
  'tag("é😀") :- town(X), not street(X,next(X)).',
})

local client = vim.lsp.get_clients()[1]
client:stop()
expect("the end of the server", function()
  return #vim.lsp.get_clients()
end, 0)
io.write("all answers are right\n")
