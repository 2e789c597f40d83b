if vim.g.loaded_beryllium then
  return
end
vim.g.loaded_beryllium = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Beryllium needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

local function command(name, action, options)
  vim.api.nvim_create_user_command(name, function(call)
    require('beryllium.commands')[action](call)
  end, options)
end

command('BerylliumFind', 'find', {
  range = true,
  desc = 'Find implementations of the selected pseudo code, or of the block at the cursor',
})
command('BerylliumDocument', 'document', {
  nargs = '?',
  complete = 'file',
  desc = "Find implementations of one of a document's listings",
})
command('BerylliumCatalog', 'catalog', {
  nargs = '?',
  complete = function(typed)
    return require('beryllium.commands').catalog_ids(typed)
  end,
  desc = 'Find implementations of a known algorithm',
})
command('BerylliumSteps', 'steps', { desc = "List the current match's steps" })
command('BerylliumScan', 'scan', { desc = 'List the known algorithms that this project implements' })
command('BerylliumIdentify', 'identify_cursor', { desc = 'Which algorithm is this function?' })
command('Beryllium', 'manage', {
  nargs = 1,
  complete = function()
    return { 'install' }
  end,
  desc = "Install Beryllium's server",
})

local group = vim.api.nvim_create_augroup('beryllium', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  callback = vim.schedule_wrap(function(event)
    if vim.api.nvim_buf_is_loaded(event.buf) and require('beryllium.project').may_hold_listings(event.buf) then
      require('beryllium.buffers').on_filetype(event.buf)
    end
  end),
})

vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'beryllium' then
      require('beryllium.buffers').on_attach(client, event.buf)
    end
  end,
})
