-- The commands and autocommands. The other modules load on first use, to keep start-up quick.
local M = {}

---@param name string
---@return table
local function use(name)
  return require("schemeslice." .. name)
end

---@param direction? "forward"|"both"
---@return fun(call: table) for a user command; with a bang the server chooses the target
local function pick(direction)
  return function(call)
    local question = { criterion = call.args ~= "" and vim.trim(call.args) or nil, direction = direction }
    use("pick").run(vim.api.nvim_get_current_buf(), question, not call.bang and use("text").cursor() or nil)
  end
end

---@param call table
local function toggle_focus(call)
  local buf, criterion = vim.api.nvim_get_current_buf(), vim.trim(call.args)
  if criterion == "" and use("focus").mode(buf) then
    use("pick").clear()
  elseif use("session").ensure(buf) then
    use("focus").start(buf, criterion ~= "" and criterion or nil)
  end
end

---@param typed string
---@return string[]
local function complete(typed)
  return use("pick").complete(typed)
end

---@param name string after "SchemeSlice"
---@param description string
---@param run fun(call: table)
---@param attributes? table
local function command(name, description, run, attributes)
  attributes = vim.tbl_extend("keep", attributes or { bar = true }, { desc = description })
  vim.api.nvim_create_user_command("SchemeSlice" .. name, run, attributes)
end

---@param module string
---@param name string
---@return fun()
local function call_of(module, name)
  return function()
    use(module)[name]()
  end
end

local function create_commands()
  -- These three take no bar, because a criterion may hold one.
  command("", "Slice on a part of the value at the cursor", pick(), { nargs = "?", bang = true, complete = complete })
  command("Both", "Slice backward and forward at once", pick("both"), { nargs = "?", complete = complete })
  command("Focus", "Toggle slicing wherever the cursor is", toggle_focus, { nargs = "?", complete = complete })
  command("Pin", "Toggle holding focus mode's slice", function()
    use("focus").toggle_pin(vim.api.nvim_get_current_buf())
  end)
  command("Forward", "Show what the expression at the cursor can affect", pick("forward"))
  command("Widen", "Widen the scope, towards the whole program", function(call)
    use("pick").rescope(call.count)
  end, { count = 1, bar = true })
  command("Narrow", "Narrow the scope, towards one call of the innermost procedure", function(call)
    use("pick").rescope(-call.count)
  end, { count = 1, bar = true })
  command("Next", "Jump to the next kept code", function(call)
    use("kept").jump(call.count)
  end, { count = 1, bar = true })
  command("Previous", "Jump to the previous kept code", function(call)
    use("kept").jump(-call.count)
  end, { count = 1, bar = true })
  command("Pick", "Choose a criterion for the value at the cursor", call_of("picker", "open"))
  command("Clear", "Clear the slice", call_of("pick", "clear"))
  command("Fold", "Toggle folding the dimmed lines", call_of("fold", "toggle"))
  command("Why", "Show why the expression at the cursor is kept", call_of("explain", "why"))
  command("Notes", "List the slice's assumptions", call_of("explain", "notes"))
  command("Status", "Describe the slice, its inputs and its dialect", call_of("status", "describe"))
  command("Export", "Show the slice as a program, beside the original", call_of("export", "show"))
  command("Apply", "Cut the file down to its slice", call_of("export", "apply"))
  command("Restart", "Restart the server", call_of("session", "restart"))
end

---@param event table as given to an autocommand
---@return boolean
local function is_our_client(event)
  local client = vim.lsp.get_client_by_id(event.data.client_id)
  return client ~= nil and client.name == use("session").NAME
end

local function create_autocommands()
  local group = vim.api.nvim_create_augroup("schemeslice", {})
  ---@param events string|string[]
  ---@param handle fun(event: table)
  ---@param pattern? string
  local function on(events, handle, pattern)
    vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = handle })
  end
  ---For events of any buffer, which matter only if the module has been used.
  ---@param module string
  ---@param name string
  ---@return fun(event: table)
  local function if_loaded(module, name)
    return function(event)
      if package.loaded["schemeslice." .. module] then
        use(module)[name](event.buf)
      end
    end
  end

  on({ "FileType", "BufFilePost", "BufWritePost" }, function(event)
    if use("config").is_scheme(event.buf) then
      -- Later, so that a call of setup() further on in the start-up comes first.
      vim.schedule(use("session").start_in_background)
    end
  end)
  on("LspAttach", function(event)
    if is_our_client(event) then
      use("colours").refresh()
      use("slices").refresh()
      use("session").add_workspace(vim.lsp.get_client_by_id(event.data.client_id), event.buf)
      use("session").flush(event.buf)
      if use("config").options.jump_keys then
        use("kept").map_keys(event.buf)
      end
    end
  end)
  on("LspDetach", function(event)
    if is_our_client(event) then
      use("slices").forget(event.buf)
    end
  end)
  on({ "BufUnload", "BufReadPost" }, if_loaded("slices", "forget"))
  on("BufFilePre", if_loaded("session", "detach"))
  on("BufWinEnter", if_loaded("fold", "refresh"))
  on("ColorScheme", if_loaded("colours", "refresh"))
  on("OptionSet", if_loaded("colours", "refresh"), "background")
  on({ "WinScrolled", "BufWinEnter", "TabEnter", "ColorScheme" }, if_loaded("shades", "refresh_in_view"))
  on("OptionSet", if_loaded("shades", "refresh_in_view"), "background,termguicolors")
  on("User", function(event)
    use("status").refresh(event.data.buf)
    use("fold").refresh(event.data.buf)
    use("shades").refresh(event.data.buf)
  end, "SchemeSlice")
end

---May be called again.
function M.register()
  create_commands()
  create_autocommands()
  use("filetypes").register()
end

return M
