-- Keeps buffers attached: p-code and documents for their lenses, source so that unsaved edits are searched.
local program = require('beryllium.program')
local project = require('beryllium.project')
local server = require('beryllium.server')

local M = {}

---Attaching maps K to hover, which the server does not give for source. Other servers' mapping stays.
local function restore_keyword_lookup(buffer)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer, method = 'textDocument/hover' })) do
    if client.name ~= 'beryllium' then
      return
    end
  end
  for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(buffer, 'n')) do
    if mapping.lhs == 'K' and mapping.desc == 'vim.lsp.buf.hover()' then
      vim.keymap.del('n', 'K', { buffer = buffer })
    end
  end
end

---Replaces Neovim's own gri, never the user's.
local function keep_ranking_order(buffer)
  vim.api.nvim_buf_call(buffer, function()
    if vim.fn.maparg('gri', 'n', false, true).desc == 'vim.lsp.buf.implementation()' then
      local options = { buffer = buffer, desc = 'Implementations, best first' }
      vim.keymap.set('n', 'gri', require('beryllium.jump').to_implementation, options)
    end
  end)
end

local function wants_document_lenses()
  return vim.tbl_get(vim.lsp.config.beryllium, 'settings', 'beryllium', 'documentLenses') ~= false
end

local function belongs_to(client, buffer)
  if project.is_source(buffer) then
    return vim.fs.relpath(client.root_dir, vim.api.nvim_buf_get_name(buffer)) ~= nil
  end
  return project.is_document(buffer) and wants_document_lenses() and project.root(buffer) == client.root_dir
end

local function attach_if_it_belongs(client, buffer)
  if not client:is_stopped() and vim.api.nvim_buf_is_loaded(buffer) and belongs_to(client, buffer) then
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

---Attaches the project's source and documents, now and as they open.
function M.share(client)
  if not client.root_dir then
    return
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    attach_if_it_belongs(client, buffer)
  end
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('beryllium.shared.' .. client.root_dir, {}),
    -- Deferred, because vim.lsp.enable() detaches us from other filetypes on the same event.
    callback = vim.schedule_wrap(function(event)
      attach_if_it_belongs(client, event.buf)
    end),
  })
end

function M.on_attach(client, buffer)
  if not project.may_hold_listings(buffer) then
    return restore_keyword_lookup(buffer)
  end
  if vim.bo[buffer].filetype == 'pcode' then
    M.share(client)
  end
  keep_ranking_order(buffer)
  require('beryllium.lenses').show(client, buffer)
end

local function is_enabled()
  -- Neovim 0.11.0 and 0.11.1 cannot tell.
  return not vim.lsp.is_enabled or vim.lsp.is_enabled('beryllium')
end

local function start_for_listings(buffer)
  local is_pcode = vim.bo[buffer].filetype == 'pcode'
  local needs_server = is_pcode or (wants_document_lenses() and project.plainly_has_listing(buffer))
  if needs_server and is_enabled() and not select(2, program.command()) then
    server.with_client(buffer, function() end)
  end
end

---vim.lsp.enable() starts the server for p-code, but says nothing when there is none.
function M.on_filetype(buffer)
  if vim.bo[buffer].filetype ~= 'pcode' then
    return start_for_listings(buffer)
  end
  local _, problem = program.command()
  if problem and is_enabled() then
    vim.notify_once('Beryllium: ' .. problem, vim.log.levels.WARN)
  end
  server.warn_if_outdated()
end

---Moves the open buffers to a newly installed server.
function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'beryllium' })) do
    client:stop(true)
  end
  vim.iter(vim.api.nvim_list_bufs()):filter(vim.api.nvim_buf_is_loaded):each(start_for_listings)
end

return M
