-- Go to implementation in the ranking's order. Neovim's own sorts the places by file name.
local M = {}

local function show(items)
  if #items == 0 then
    return require('beryllium.server').notify('no implementation is known for this line')
  end
  vim.fn.setqflist({}, ' ', { title = 'Beryllium: implementations', items = items })
  vim.cmd(#items == 1 and 'silent cfirst' or 'botright copen ' .. math.min(#items, 10))
end

function M.to_implementation()
  local client = vim.lsp.get_clients({ name = 'beryllium', bufnr = 0 })[1]
  if not client then
    return vim.lsp.buf.implementation()
  end
  local parameters = vim.lsp.util.make_position_params(0, client.offset_encoding)
  client:request('textDocument/implementation', parameters, function(_, locations)
    show(vim.tbl_map(function(location)
      return vim.lsp.util.locations_to_items({ location }, client.offset_encoding)[1]
    end, locations or {}))
  end)
end

return M
