-- Puts a configuration's tags file into 'tags' for each of its files, open now or later.
local api = vim.api
local M = {}

M.KEYS = { '<C-]>', 'g<C-]>', 'g]', '<C-W>]', '<C-W><C-]>' }

--- The path from each file's folder to its tags file, by the file's real path.
---@type table<string, { relative: string, absolute: string }>
local routes = {}

---@param buf integer
function M.apply(buf)
  local name = next(routes) and vim.loop.fs_realpath(api.nvim_buf_get_name(buf))
  local route = name and routes[name]
  if not route then
    return
  end
  -- A relative path keeps the names of the folders above, and any wildcards in them, out of the option.
  local is_link = name ~= api.nvim_buf_get_name(buf)
  local entry = (is_link and route.absolute or './' .. route.relative):gsub('[, ;]', '\\%0')
  api.nvim_buf_call(buf, function()
    local tags = api.nvim_eval('&tags')
    if not vim.startswith(tags .. ',', entry .. ',') then
      vim.bo.tags = entry .. ',' .. tags
    end
  end)
end

---@param update { routes: { file: string, relative: string, absolute: string }[] }
function M.use(update)
  for _, route in ipairs(update.routes) do
    routes[route.file] = route
  end
  for _, buf in ipairs(api.nvim_list_bufs()) do
    if api.nvim_buf_is_loaded(buf) then
      M.apply(buf)
    end
  end
end

return M
