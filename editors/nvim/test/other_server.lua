-- Another Scheme server, run inside Neovim. In programs.COUNT it colours the parameter chars
-- and reports an error on the first (+ chars 1).
local RESULTS = {
  initialize = {
    capabilities = {
      textDocumentSync = 1,
      semanticTokensProvider = { full = true, legend = { tokenTypes = { "parameter" }, tokenModifiers = {} } },
    },
  },
  ["textDocument/semanticTokens/full"] = { data = { 0, 31, 5, 0, 0 } },
}

local ERROR = {
  severity = 1,
  message = "wrong",
  range = { start = { line = 2, character = 74 }, ["end"] = { line = 2, character = 85 } },
}

return function(dispatchers)
  local closing, last_id = false, 0
  local function terminate()
    closing = true
    dispatchers.on_exit(0, 0)
  end
  return {
    request = function(method, _, respond)
      last_id = last_id + 1
      local id = last_id
      vim.schedule(function()
        respond(nil, RESULTS[method], id)
      end)
      return true, id
    end,
    notify = function(method, params)
      if method == "textDocument/didOpen" then
        local published = { uri = params.textDocument.uri, diagnostics = { ERROR } }
        dispatchers.notification("textDocument/publishDiagnostics", published)
      elseif method == "exit" then
        terminate()
      end
      return true
    end,
    is_closing = function()
      return closing
    end,
    terminate = terminate,
  }
end
