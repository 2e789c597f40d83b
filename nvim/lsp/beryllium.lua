---@type vim.lsp.Config
return {
  cmd = require('beryllium.program').start,
  filetypes = { 'pcode' },
  root_markers = { 'beryllium.toml', '.git' },
  root_dir = function(buffer, on_dir)
    local _, problem = require('beryllium.program').command()
    if not problem then
      on_dir(require('beryllium.project').root(buffer))
    end
  end,
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  handlers = {
    ['workspace/codeLens/refresh'] = function(_, _, context)
      require('beryllium.lenses').refresh(assert(vim.lsp.get_client_by_id(context.client_id)))
      return vim.NIL
    end,
  },
  -- Lenses and code actions name the server's own pickers; the quickfix list and a split serve better.
  commands = {
    ['beryllium.showImplementations'] = function(command, context)
      require('beryllium.commands').search(context.bufnr, command.arguments[1])
    end,
    ['beryllium.showAlgorithm'] = function(command, context)
      require('beryllium.commands').identify(context.bufnr, command.arguments[1])
    end,
    ['beryllium.showPcode'] = function(command, context)
      require('beryllium.commands').convert(context.bufnr, command.arguments[1])
    end,
  },
}
