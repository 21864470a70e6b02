-- What a terminal would show: the grid that Neovim's redraw events describe.
local Screen = {}
Screen.__index = Screen

function Screen.new(on_frame)
  return setmetatable({ cells = {}, styles = { [0] = {} }, on_frame = on_frame }, Screen)
end

local events = {}

function events.grid_resize(self, _, width, height)
  self.width, self.height = width, height
  events.grid_clear(self)
end

function events.grid_clear(self)
  for row = 1, self.height do
    self.cells[row] = {}
    for column = 1, self.width do
      self.cells[row][column] = { text = " ", style = {} }
    end
  end
end

function events.default_colors_set(self, foreground, background)
  self.foreground, self.background = foreground, background
end

function events.hl_attr_define(self, id, style, terminal_style)
  self.styles[id] = vim.tbl_extend("force", style, { ctermfg = terminal_style.foreground })
end

function events.grid_line(self, _, row, column, runs)
  local style
  for _, run in ipairs(runs) do
    style = run[2] and self.styles[run[2]] or style
    for _ = 1, run[3] or 1 do
      column = column + 1
      self.cells[row + 1][column] = { text = run[1], style = style }
    end
  end
end

function events.grid_scroll(self, _, top, bottom, left, right, rows)
  local first, last, step = top + 1, bottom - rows, 1
  if rows < 0 then
    first, last, step = bottom, top + 1 - rows, -1
  end
  for row = first, last, step do
    for column = left + 1, right do
      self.cells[row][column] = self.cells[row + rows][column]
    end
  end
end

-- Tests see only finished frames.
function events.flush(self)
  self.frame = vim.tbl_map(function(row)
    return { unpack(row) }
  end, self.cells)
  self.on_frame()
end

function Screen:redraw(batch)
  for _, event in ipairs(batch) do
    for index = 2, events[event[1]] and #event or 0 do
      events[event[1]](self, unpack(event[index]))
    end
  end
end

-- The screen's text, with «» around the cells whose style passes the test.
function Screen:text(test)
  local lines = {}
  for _, row in ipairs(self.frame or {}) do
    local line, inside = {}, false
    for _, cell in ipairs(row) do
      local passes = test ~= nil and test(cell.style) == true
      table.insert(line, (passes == inside and "" or passes and "«" or "»") .. cell.text)
      inside = passes
    end
    table.insert(lines, (table.concat(line):gsub(" +$", "")) .. (inside and "»" or ""))
  end
  return table.concat(lines, "\n")
end

-- The screen as a page, for a browser to draw.
function Screen:html()
  local lines = vim.tbl_map(function(row)
    return table.concat(vim.tbl_map(function(cell)
      local style = cell.style
      local fg, bg = style.foreground or self.foreground, style.background or self.background
      local css = ("color:#%06x;background:#%06x;"):format(style.reverse and bg or fg, style.reverse and fg or bg)
        .. (style.bold and "font-weight:bold;" or "")
        .. (style.italic and "font-style:italic;" or "")
        .. (style.underline and "text-decoration:underline;" or "")
      return ('<span style="%s">%s</span>'):format(css, (cell.text:gsub("[<&]", { ["<"] = "&lt;", ["&"] = "&amp;" })))
    end, row))
  end, self.frame)
  local sheet = "pre{margin:0;font:15px/20px 'DejaVu Sans Mono'}span{display:inline-block;width:9px}"
  return ('<meta charset="utf-8"><style>body{margin:0}%s</style><pre>%s</pre>'):format(sheet, table.concat(lines, "\n"))
end

-- The style of the first cell of some ASCII words.
function Screen:style_of(words)
  for _, row in ipairs(self.frame) do
    local line = table.concat(vim.tbl_map(function(cell)
      return #cell.text == 1 and cell.text or "?"
    end, row))
    local column = line:find(words, 1, true)
    if column then
      return row[column].style
    end
  end
  error("the screen lacks " .. words)
end

return Screen
