-- Keeps code lenses drawn and current. Neovim 0.12 fetches them itself; 0.11 leaves that to plugins.
local project = require('beryllium.project')

local M = {}

local is_built_in = vim.lsp.codelens.enable ~= nil
local requests = {}

---vim.lsp.codelens.refresh() does nothing while a request is under way, which would leave stale counts.
local function request(client, buffer)
  local previous, current = requests[buffer], { client = client }
  if previous and previous.client.requests[previous.id] then
    previous.client:cancel_request(previous.id)
  end
  local parameters = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local sent, id = client:request('textDocument/codeLens', parameters, function(failure, lenses, context)
    if requests[buffer] == current then
      requests[buffer] = nil
      vim.lsp.codelens.on_codelens(failure, lenses, context)
    end
  end, buffer)
  current.id = id
  requests[buffer] = sent and current or nil
end

function M.show(client, buffer)
  if is_built_in then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  request(client, buffer)
  vim.api.nvim_create_autocmd({ 'InsertLeave', 'TextChanged' }, {
    group = vim.api.nvim_create_augroup('beryllium.lenses.' .. buffer, {}),
    buffer = buffer,
    callback = function()
      request(client, buffer)
    end,
  })
end

function M.refresh(client)
  for buffer in vim.iter(pairs(client.attached_buffers)):filter(project.may_hold_listings) do
    if not is_built_in then
      request(client, buffer)
    elseif vim.lsp.codelens.is_enabled({ bufnr = buffer }) then
      -- The handler of 0.12.2 ignores the server's request once the buffer has been edited.
      vim.lsp.codelens.enable(false, { bufnr = buffer })
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
  end
end

return M
