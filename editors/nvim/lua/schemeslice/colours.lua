-- The highlight groups. A terminal has no opacity, so they are mixed from the colour scheme.
local config = require("schemeslice.config")

local M = {}

-- Enough of the accent to find the target at a glance, and little enough to read through.
local TINT = 0.17

-- For schemes that leave a colour to the terminal, and for terminals with 256 colours.
local FALLBACK = {
  dark = { fg = 0xe0e0e0, bg = 0x161616, target = 0x6cb6ff, step = 0xffd866, cterm = { 243, 24, 58 } },
  light = { fg = 0x161616, bg = 0xffffff, target = 0x0969da, step = 0xd9a400, cterm = { 245, 153, 229 } },
}

---@param top integer
---@param bottom integer
---@param opacity number
---@return integer
local function mix(top, bottom, opacity)
  local colour = 0
  for _, unit in ipairs({ 0x10000, 0x100, 1 }) do
    local above, below = math.floor(top / unit) % 256, math.floor(bottom / unit) % 256
    colour = colour + unit * math.floor(above * opacity + below * (1 - opacity) + 0.5)
  end
  return colour
end

---What this module last gave each group, to tell it from a choice of the user's.
---@type table<string, table>
local ours = {}

---@param name string
---@return boolean
local function is_ours(name)
  return vim.deep_equal(vim.api.nvim_get_hl(0, { name = name }), ours[name])
end

---@param name string
---@param definition vim.api.keyset.highlight
local function define(name, definition)
  if vim.tbl_isempty(vim.api.nvim_get_hl(0, { name = name })) or is_ours(name) then
    vim.api.nvim_set_hl(0, name, definition)
    ours[name] = vim.api.nvim_get_hl(0, { name = name })
  end
end

---@return integer fg, integer bg
local function normal_colours()
  local normal, fallback = vim.api.nvim_get_hl(0, { name = "Normal", link = false }), FALLBACK[vim.o.background]
  return normal.fg or fallback.fg, normal.bg or fallback.bg
end

---Shades need true colour, and would hide a user's own choice for dimmed code.
---@return boolean
function M.can_shade()
  return vim.o.termguicolors and is_ours("SchemeSliceDimmed")
end

---@param id integer of a highlight group, or 0
---@return string|false group with its colour faded, if it has one
function M.shade_of(id)
  local fg = id > 0 and vim.api.nvim_get_hl(0, { id = vim.fn.synIDtrans(id), link = false }).fg
  if not fg then
    return false
  end
  local shade = mix(fg, select(2, normal_colours()), config.options.opacity)
  local name = ("SchemeSliceDimmed%06x"):format(shade)
  -- Defining a group redraws every window.
  if not is_ours(name) then
    define(name, { fg = shade, nocombine = true })
  end
  return name
end

function M.refresh()
  local fallback = FALLBACK[vim.o.background]
  local fg, bg = normal_colours()
  local dimmed, target, step = unpack(fallback.cterm)
  -- nocombine takes the bold off dimmed keywords.
  define("SchemeSliceDimmed", { fg = mix(fg, bg, config.options.opacity), ctermfg = dimmed, nocombine = true })
  define("SchemeSliceTarget", { bg = mix(fallback.target, bg, TINT), ctermbg = target })
  define("SchemeSliceStep", { bg = mix(fallback.step, bg, TINT), ctermbg = step })
  define("SchemeSliceLabel", { link = "DiagnosticInfo" })
  define("SchemeSliceSelected", { link = "Visual" })
end

return M
