-- :checkhealth schemeslice
local session = require("schemeslice.session")

local M = {}

-- Ample for a server that only has to start and greet, even on a busy machine.
local GREETING_TIMEOUT_MS = 10000

---Starts the command as the plugin would, and expects schemeslice to answer.
---@param cmd string[]
local function check_greeting(cmd)
  local answer, exit_status
  local started, rpc = pcall(vim.lsp.rpc.start, cmd, {
    on_exit = function(code)
      exit_status = code
    end,
  })
  if started and rpc then
    rpc.request("initialize", { processId = vim.uv.os_getpid(), capabilities = vim.empty_dict() }, function(_, result)
      answer = result or {}
    end)
    vim.wait(GREETING_TIMEOUT_MS, function()
      return answer ~= nil or exit_status ~= nil
    end)
    rpc.terminate()
  end
  local commands = vim.tbl_get(answer or {}, "capabilities", "executeCommandProvider", "commands") or {}
  if vim.list_contains(commands, "schemeslice.slice") then
    vim.health.ok("The server answers: version " .. (vim.tbl_get(answer, "serverInfo", "version") or "unknown"))
  else
    vim.health.error(("The schemeslice server does not answer to: %s"):format(table.concat(cmd, " ")), {
      'The command should be like { "schemeslice", "serve" }.',
      "Its messages are in " .. session.log_path(),
    })
  end
end

function M.check()
  vim.health.start("schemeslice")
  local cmd = session.effective_config().cmd
  local missing = session.missing(cmd)
  if missing then
    vim.health.error(missing)
  elseif type(cmd) == "table" then
    vim.health.ok("The server is " .. vim.fn.exepath(cmd[1]))
    check_greeting(cmd)
  end

  local client = session.client()
  if client then
    vim.health.ok(("It is running, with %d of the open buffers"):format(vim.tbl_count(client.attached_buffers)))
  else
    vim.health.info("It is not running. It starts when a Scheme file is opened, or on :SchemeSliceRestart.")
  end
  vim.health.info("Its log is " .. session.log_path())

  if not vim.o.termguicolors then
    vim.health.info("'termguicolors' is off, so dimmed code is a fixed grey rather than a shade of the colour scheme.")
  end
end

return M
