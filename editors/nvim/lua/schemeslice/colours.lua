-- The highlight groups. A terminal has no opacity, so they are mixed from the colour scheme.
local config = require("schemeslice.config")

local M = {}

-- Enough of the accent to find the code at a glance, and little enough to read through.
local TINT = { Target = 0.24, Step = 0.17, Affected = 0.17, Origin = 0.09 }

-- For schemes that leave a colour to the terminal, and for terminals with 256 colours.
local FALLBACK = {
  dark = { fg = 0xe0e0e0, bg = 0x161616, dimmed = 243 },
  light = { fg = 0x161616, bg = 0xffffff, dimmed = 245 },
}

-- Each in true colour, and as the nearest tint of 256 colours.
local ACCENTS = {
  dark = { target = { 0x6cb6ff, 24 }, step = { 0xffd866, 58 }, affected = { 0x56d364, 22 }, input = { 0xe3a857, 179 } },
  light = {
    target = { 0x0969da, 153 },
    step = { 0xd9a400, 229 },
    affected = { 0x1a7f37, 194 },
    input = { 0xb35900, 130 },
  },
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
  local fg, bg = normal_colours()
  local accents, grey = ACCENTS[vim.o.background], FALLBACK[vim.o.background].dimmed
  -- nocombine takes the bold off dimmed keywords.
  define("SchemeSliceDimmed", { fg = mix(fg, bg, config.options.opacity), ctermfg = grey, nocombine = true })
  for group, accent in pairs({ Target = accents.target, Step = accents.step, Affected = accents.affected }) do
    define("SchemeSlice" .. group, { bg = mix(accent[1], bg, TINT[group]), ctermbg = accent[2] })
  end
  define("SchemeSliceOrigin", { bold = true, bg = mix(accents.target[1], bg, TINT.Origin) })
  define("SchemeSliceInput", { underline = true, fg = accents.input[1], ctermfg = accents.input[2] })
  define("SchemeSliceNeeds", { italic = true, fg = accents.input[1], ctermfg = accents.input[2] })
  define("SchemeSliceLabel", { link = "DiagnosticInfo" })
  define("SchemeSliceSelected", { link = "Visual" })
end

return M
