-- Starts the server, talks to it, and says what to do when it is missing or stops.
-- One server has all the buffers, so that a slice can cross any of them.
local config = require("schemeslice.config")
local report = require("schemeslice.report")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

M.NAME = "schemeslice"

local ROOT_MARKERS = { ".git" }

local EXECUTE = "workspace/executeCommand"

-- The server waits for a pause in typing itself; this only batches the changes of one command.
local SYNC_DELAY_MS = 20

local HAS_LSP_CONFIG = vim.fn.has("nvim-0.11") == 1

---Commands that wait for the server to start, by buffer.
---@type table<integer, fun(client: vim.lsp.Client)[]>
local waiting = {}
---Clients that were stopped on purpose.
---@type table<integer, boolean>
local retired = {}
local warned_on_open = false

---Neovim 0.11 turned a client's functions into methods.
---@param client vim.lsp.Client
---@param method string
---@return any ...
local function invoke(client, method, ...)
  if HAS_LSP_CONFIG then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param client vim.lsp.Client
---@return boolean
local function is_live(client)
  return client.name == M.NAME and not retired[client.id] and not invoke(client, "is_stopped")
end

---@param buf? integer
---@return vim.lsp.Client?
function M.client(buf)
  return vim.iter(vim.lsp.get_clients({ bufnr = buf })):find(is_live)
end

---@return string
function M.log_path()
  return require("vim.lsp.log").get_filename()
end

---@param code integer
---@param signal integer
---@param client_id integer
local function on_exit(code, signal, client_id)
  if retired[client_id] or vim.v.exiting ~= vim.NIL then
    return
  end
  local unexpected = code ~= 0 or signal ~= 0 or next(waiting) ~= nil
  waiting = {}
  slices.forget_all()
  if unexpected then
    local cause = signal ~= 0 and "signal " .. signal or "exit status " .. code
    local advice = "the server stopped (%s). :SchemeSliceRestart starts it again; its log is %s"
    report.warn(advice:format(cause, M.log_path()))
  end
end

---@param handle fun(buf: integer, params: table)
---@return lsp.Handler
local function for_buffer(handle)
  return function(_, params, context)
    local buf = text.buffer(params.uri)
    if buf and not retired[context.client_id] then
      handle(buf, params)
    end
  end
end

---@param buf integer
---@param params { version: integer, slice: schemeslice.Slice|vim.NIL|nil }
local function did_slice(buf, params)
  if type(params.slice) ~= "table" then
    slices.set(buf, nil)
  elseif text.is_current(buf, params.version) then
    slices.set(buf, params.slice)
  end
end

---Code actions take the same road as the commands, so that focus mode and the picker know of them.
---@param command lsp.Command
---@param context { bufnr: integer }
local function run_code_action(command, context)
  local pick, name = require("schemeslice.pick"), command.command:match("%a+$")
  if name == "clear" then
    pick.clear()
  else
    local given = command.arguments[1]
    local direction = name == "forward" and name or given.direction
    local question = { criterion = given.criterion, direction = direction, scope = given.scope, within = given.within }
    pick.run(context.bufnr, question, given.position)
  end
end

---@return vim.lsp.ClientConfig
function M.lsp_config()
  local settings = next(config.options.settings) and config.options.settings or vim.empty_dict()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.general.positionEncodings = { text.ENCODING }
  return {
    name = M.NAME,
    cmd = config.command(),
    filetypes = config.options.filetypes,
    root_markers = ROOT_MARKERS,
    reuse_client = is_live,
    capabilities = capabilities,
    flags = { debounce_text_changes = SYNC_DELAY_MS },
    init_options = { rendersSlices = true, fadedOnly = true },
    settings = { schemeslice = settings },
    -- Scheduled twice, or Neovim's own message about the exit would cover the advice.
    on_exit = vim.schedule_wrap(vim.schedule_wrap(on_exit)),
    commands = {
      ["schemeslice.slice"] = run_code_action,
      ["schemeslice.forward"] = run_code_action,
      ["schemeslice.clear"] = run_code_action,
    },
    handlers = {
      ["schemeslice/didSlice"] = for_buffer(did_slice),
      ["schemeslice/status"] = for_buffer(function(buf, params)
        slices.set_analysing(buf, params.analysing)
      end),
    },
  }
end

---The configuration in force, with whatever the user gave vim.lsp.config.
---@return vim.lsp.ClientConfig
function M.effective_config()
  return HAS_LSP_CONFIG and vim.deepcopy(vim.lsp.config[M.NAME]) or M.lsp_config()
end

---@param cmd string[]|function
---@return string? advice if the server cannot be run
function M.missing(cmd)
  if type(cmd) == "table" and vim.fn.executable(cmd[1]) == 0 then
    local advice = "cannot find the server, %s. Run `go build` in %s, or set cmd in setup()."
    return advice:format(cmd[1], vim.fn.fnamemodify(config.repository(), ":~"))
  end
end

---@param buf integer
---@return string? reason why the server cannot have this buffer
local function unsuitable(buf)
  if not vim.api.nvim_buf_is_loaded(buf) or not config.is_scheme(buf) or vim.bo[buf].buftype ~= "" then
    return "this is not a Scheme or Racket file. If it should be, :set filetype=scheme."
  elseif vim.api.nvim_buf_get_name(buf) == "" then
    return "Neovim sends only named buffers to a server. Name this one, as in :file scratch.scm."
  end
end

---Gives the server every Scheme buffer, since any of them may be imported by another.
---@return string? problem
local function start()
  local buffers = vim.tbl_filter(function(buf)
    return not unsuitable(buf) and not M.client(buf)
  end, vim.api.nvim_list_bufs())
  for _, buf in ipairs(buffers) do
    local lsp = M.effective_config()
    local missing = not M.client() and M.missing(lsp.cmd)
    if missing then
      return missing
    end
    lsp.root_dir = type(lsp.root_dir) == "string" and lsp.root_dir or vim.fs.root(buf, lsp.root_markers)
    if not vim.lsp.start(lsp, { bufnr = buf, reuse_client = is_live, silent = true }) then
      return ("cannot start %s. See :checkhealth schemeslice."):format(lsp.cmd[1])
    end
  end
end

---Starts the server unasked, so that the analysis is ready by the first pick.
function M.start_in_background()
  local problem = start()
  if problem and not warned_on_open then
    warned_on_open = true
    report.warn(problem)
  end
end

---For a buffer that is about to be renamed: the server knows it by its name.
---@param buf integer
function M.detach(buf)
  local client = M.client(buf)
  if client then
    vim.lsp.buf_detach_client(buf, client.id)
  end
end

local function stop()
  local client = M.client()
  if client then
    retired[client.id] = true
    invoke(client, "stop")
  end
  slices.forget_all()
end

function M.restart()
  stop()
  local problem = start()
  if problem then
    report.warn(problem)
  end
end

---Brings the server in line with new options.
function M.reconfigure()
  if HAS_LSP_CONFIG then
    -- Makes Neovim read lsp/schemeslice.lua again.
    vim.lsp.config(M.NAME, {})
  end
  local client = M.client()
  if client then
    local wanted = M.effective_config()
    if not vim.deep_equal({ wanted.cmd, wanted.settings }, { client.config.cmd, client.config.settings }) then
      stop()
    end
  end
  vim.schedule(M.start_in_background)
end

---The server looks for imports in its workspace folders, and at first has only the first buffer's.
---@param client vim.lsp.Client
---@param buf integer
function M.add_workspace(client, buf)
  local root = vim.fs.root(buf, ROOT_MARKERS)
  local folder = root and { uri = vim.uri_from_fname(root), name = root }
  client.workspace_folders = client.workspace_folders or {}
  if folder and not vim.iter(client.workspace_folders):any(function(known) return known.uri == folder.uri end) then
    table.insert(client.workspace_folders, folder)
    invoke(client, "notify", "workspace/didChangeWorkspaceFolders", { event = { added = { folder }, removed = {} } })
  end
end

---Sends the commands that wait for this buffer, if the server has it by now.
---@param buf integer
function M.flush(buf)
  local client, commands = M.client(buf), waiting[buf]
  if client and commands then
    waiting[buf] = nil
    for _, send in ipairs(commands) do
      send(client)
    end
  end
end

---@param buf integer
---@param command string
---@param argument table
---@return lsp.ExecuteCommandParams
local function command_params(buf, command, argument)
  return {
    command = "schemeslice." .. command,
    arguments = { vim.tbl_extend("force", argument, { uri = vim.uri_from_bufnr(buf) }) },
  }
end

---The place of a failure in this buffer is the cursor, and a whole path would overflow the line.
---@param message string
---@param buf integer
---@return string
local function without_place(message, buf)
  local name = vim.api.nvim_buf_is_valid(buf) and vim.api.nvim_buf_get_name(buf) or ""
  return (message:gsub("^" .. vim.pesc(name) .. ":%d+:%d+: ", ""))
end

---Makes sure that the server has, or will have, the buffer; else tells the user why not.
---@param buf integer
---@return boolean
function M.ensure(buf)
  local problem = not M.client(buf) and (unsuitable(buf) or start())
  if problem then
    report.warn(problem)
  end
  return not problem
end

---Runs one of the server's commands on a buffer, starting the server if need be.
---@param buf integer
---@param command string without "schemeslice."
---@param argument table without the uri
---@param on_result fun(result: any)
---@param on_failure? fun(message: string) by default the message is shown
function M.execute(buf, command, argument, on_result, on_failure)
  if not M.ensure(buf) then
    return
  end
  waiting[buf] = waiting[buf] or {}
  table.insert(waiting[buf], function(client)
    invoke(client, "request", EXECUTE, command_params(buf, command, argument), function(failure, result)
      if failure then
        (on_failure or report.warn)(without_place(failure.message, buf))
      elseif vim.api.nvim_buf_is_loaded(buf) then
        on_result(result)
      end
    end, buf)
  end)
  M.flush(buf)
end

---Like execute, for callers that cannot wait long. Any failure gives nil.
---@param buf integer
---@param command string
---@param argument table
---@param timeout_ms integer
---@return any
function M.execute_now(buf, command, argument, timeout_ms)
  local client = M.client(buf)
  local params = command_params(buf, command, argument)
  local response = client and invoke(client, "request_sync", EXECUTE, params, timeout_ms, buf)
  return response and response.result
end

return M
