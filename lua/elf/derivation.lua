-- The buffer elf://derivation. Each derivation in it is a tree if its window is wide enough, and otherwise an outline.
local api = vim.api
local idle = require('elf.idle')
local window = require('elf.window')
local M = {}

local TITLE = 'elf://derivation'
--- An outline starts with as many levels open as make about this many lines.
local OPEN_LINES = 200

---@alias elf.Form 'tree'|'outline'

---@class elf.WholeSheet: elf.Sheet
---@field folds string[]
---@field root? integer the line of the first conclusion

---@type integer
local buf
--- The `figures` and `links` on show, the `forms` that they have, and the form that the user has `chosen`, if any.
---@type { figures: elf.Figure[], links: elf.Link[], forms?: elf.Form[], chosen?: elf.Form }
local shown

---@param place elf.Place
---@return { name: string, lines: string[], line: integer }?
function M.pane_at(place)
  local name = api.nvim_buf_is_loaded(place.buf) and api.nvim_buf_get_name(place.buf):match('^elf://(.*)')
  return name and { name = name, lines = api.nvim_buf_get_lines(place.buf, 0, -1, true), line = place.cursor[1] } or nil
end

---@param width integer
---@return elf.Form[]
local function forms_for(width)
  return vim.tbl_map(function(figure)
    local is_tree = figure.tree and (shown.chosen == 'tree' or (not shown.chosen and figure.tree.width <= width))
    return is_tree and 'tree' or 'outline'
  end, shown.figures)
end

--- Joins the figures into one sheet.
---@param forms elf.Form[]
---@return elf.WholeSheet
local function compose(forms)
  local whole = { lines = {}, marks = {}, folds = {} }
  local function add(line, fold)
    whole.lines[#whole.lines + 1], whole.folds[#whole.folds + 1] = line, fold or '0'
  end
  for index, figure in ipairs(shown.figures) do
    local sheet = figure[forms[index]]
    vim.tbl_map(add, index > 1 and { '' } or {})
    vim.tbl_map(add, figure.notes)
    for _, mark in ipairs(sheet.marks) do
      local line = mark.line + #whole.lines
      whole.marks[#whole.marks + 1] =
        { line = line, start = mark.start, ['end'] = mark['end'], role = mark.role, rule = mark.rule }
    end
    whole.root = whole.root or #whole.lines + (sheet.folds and 1 or #sheet.lines)
    for number, line in ipairs(sheet.lines) do
      add(line, sheet.folds and sheet.folds[number])
    end
  end
  return whole
end

---@param folds string[]
---@return integer
local function first_fold_level(folds)
  local counts, visible = {}, 0
  for _, fold in ipairs(folds) do
    -- The line that opens a fold is visible while that fold is closed.
    local depth = tonumber(fold) or tonumber(fold:sub(2)) - 1
    counts[depth] = (counts[depth] or 0) + 1
  end
  for depth = 0, #counts do
    visible = visible + (counts[depth] or 0)
    if visible > OPEN_LINES then
      return math.max(depth - 1, 1)
    end
  end
  return #counts + 1
end

---@return string
function M.fold_text()
  return ('%s  (+%d)'):format(vim.fn.getline(vim.v.foldstart), vim.v.foldend - vim.v.foldstart)
end

---@param sheet elf.WholeSheet
local function arrange(sheet)
  -- Only a tree that the user has asked for can be wider than the window, and wrapping would break it up.
  vim.opt_local.wrap = not (shown.chosen == 'tree' and vim.tbl_contains(shown.forms, 'tree'))
  vim.cmd('setlocal linebreak breakindent breakindentopt=shift:4 foldenable foldcolumn=0 foldminlines=1 foldnestmax=20')
  vim.opt_local.foldlevel = first_fold_level(sheet.folds)
  vim.opt_local.foldtext = "v:lua.require'elf.derivation'.fold_text()"
  vim.opt_local.foldexpr = "get(get(b:, 'elf_folds', []), v:lnum - 1)"
  vim.opt_local.foldmethod = 'expr'
  local root = sheet.root or 1
  local column = (sheet.lines[root] or ''):find('%S') or 1
  vim.fn.winrestview({
    lnum = root,
    col = column - 1,
    leftcol = 0,
    topline = math.max(1, root - vim.fn.winheight(0) + 1),
  })
end

--- Returns the new sheet, or nil if the buffer holds the right forms already.
---@param win integer
---@return elf.WholeSheet?
local function redraw(win)
  local info = vim.fn.getwininfo(win)[1]
  local forms = forms_for(info.width - info.textoff)
  if vim.deep_equal(forms, shown.forms) then
    return nil
  end
  shown.forms = forms
  local sheet = compose(forms)
  vim.b[buf].elf_folds = sheet.folds
  vim.bo[buf].modifiable = true
  api.nvim_buf_set_lines(buf, 0, -1, true, sheet.lines)
  vim.bo[buf].modifiable = false
  require('elf.drawing').decorate(buf, sheet, shown.links)
  return sheet
end

local function refresh()
  local win = buf and window.showing(buf)
  local sheet = win and redraw(win)
  if win and sheet then
    api.nvim_win_call(win, function()
      arrange(sheet)
    end)
  end
end

local function switch_form()
  shown.chosen = vim.tbl_contains(shown.forms, 'tree') and 'outline' or 'tree'
  refresh()
  if shown.chosen == 'tree' and not vim.tbl_contains(shown.forms, 'tree') then
    require('elf.message').show({ text = 'This derivation is too large to be drawn as a tree.', level = 'info' })
  end
end

local function create_buffer()
  buf = window.named_buffer(TITLE)
  window.map(buf, 'q', '<Cmd>quit<CR>')
  window.map(buf, 'o', switch_form)
  local events = { 'VimResized', vim.fn.exists('##WinResized') == 1 and 'WinResized' or 'WinScrolled' }
  api.nvim_create_autocmd(events, {
    group = api.nvim_create_augroup('elf_derivation', {}),
    callback = vim.schedule_wrap(function()
      if idle.in_normal_mode() then
        idle.keeping_idle(refresh)
      end
    end),
  })
end

---@param lines string[]
---@return integer
local function height_for(lines)
  local most, rows = math.floor(vim.o.lines / 2), 0
  for number = 1, math.min(#lines, most) do
    rows = rows + math.max(1, math.ceil(vim.fn.strwidth(lines[number]) / vim.o.columns))
  end
  return math.max(3, math.min(rows, most))
end

---@param request { figures: elf.Figure[], links: elf.Link[] }
---@return integer win
local function open(request)
  if not (buf and api.nvim_buf_is_loaded(buf)) then
    create_buffer()
  end
  local is_new = not window.showing(buf)
  local win = window.split(buf)
  if not win then
    error('There is no room for the window of the derivation', 0)
  end
  shown = { figures = request.figures, links = request.links }
  local sheet = assert(redraw(win))
  local height = height_for(sheet.lines)
  if api.nvim_win_get_width(win) == vim.o.columns and (is_new or height > api.nvim_win_get_height(win)) then
    api.nvim_win_set_height(win, height)
  end
  api.nvim_win_call(win, function()
    arrange(sheet)
  end)
  return win
end

--- The cursor goes to the derivation only if the user is still waiting for it.
---@param request { figures: elf.Figure[], links: elf.Link[], place: elf.Place }
function M.show(request)
  idle.between_commands('derivation', function()
    local win
    idle.keeping_idle(function()
      win = open(request)
    end)
    idle.take_over(request.place, function()
      api.nvim_set_current_win(win)
    end)
  end)
end

return M
