-- Starts the server on first use and runs its commands.
local program = require('beryllium.program')

local M = {}

local POLL_MS = 20
local PATIENCE_MS = 1000

function M.notify(message, level)
  vim.notify('Beryllium: ' .. message, level)
end

function M.warn_if_outdated()
  if program.is_outdated() then
    vim.notify_once("Beryllium: the plugin has changed. Run :Beryllium install to update the server's libraries.", vim.log.levels.WARN)
  end
end

local function start(buffer)
  local attached = vim.lsp.get_clients({ name = 'beryllium', bufnr = buffer })[1]
  if attached and not attached:is_stopped() then
    return attached
  end
  local _, problem = program.command()
  if problem then
    return M.notify(problem, vim.log.levels.ERROR)
  end
  M.warn_if_outdated()
  local config = vim.deepcopy(vim.lsp.config.beryllium)
  config.root_dir = require('beryllium.project').root(buffer)
  local id = vim.lsp.start(config, { bufnr = buffer, attach = vim.bo[buffer].filetype == 'pcode' })
  return id and vim.lsp.get_client_by_id(id)
end

---Calls `use` with the buffer's client, once that is ready. Returns whether there is one.
function M.with_client(buffer, use)
  local client = start(buffer)
  local function poll()
    if client:is_stopped() then
      local advice = ':checkhealth beryllium may say why, and so may ' .. vim.lsp.log.get_filename()
      M.notify('the server stopped. ' .. advice, vim.log.levels.ERROR)
    elseif client.initialized then
      require('beryllium.buffers').share(client)
      use(client)
    else
      vim.defer_fn(poll, POLL_MS)
    end
  end
  if client then
    poll()
  end
  return client ~= nil
end

---Neovim 0.12 decodes a null field as vim.NIL, which is true.
local function without_nulls(value)
  if type(value) == 'table' then
    return vim.tbl_map(without_nulls, value)
  elseif value ~= vim.NIL then
    return value
  end
end

---Runs the command `beryllium.NAME`. An error is shown instead of calling `on_result`.
function M.run(client, name, argument, on_result)
  local offered = vim.tbl_get(client.server_capabilities, 'executeCommandProvider', 'commands') or {}
  if not vim.list_contains(offered, 'beryllium.' .. name) then
    return M.notify('the server is older than this plugin. ' .. program.INSTALL_ADVICE, vim.log.levels.ERROR)
  end
  local answered = false
  -- Neovim holds back edits for a moment, and a request sends only those of the current buffer.
  for buffer in pairs(client.attached_buffers) do
    vim.lsp._changetracking.flush(client, buffer)
  end
  local parameters = { command = 'beryllium.' .. name, arguments = { argument } }
  client:request('workspace/executeCommand', parameters, function(failure, result)
    answered = true
    if failure then
      M.notify(failure.message, vim.log.levels.ERROR)
    else
      on_result(without_nulls(result))
    end
  end)
  vim.defer_fn(function()
    if not answered and not client:is_stopped() then
      vim.api.nvim_echo({ { 'Beryllium: working…' } }, false, {})
    end
  end, PATIENCE_MS)
end

return M
