-- What the :Beryllium commands and the server's code actions do.
local quickfix = require('beryllium.quickfix')
local selection = require('beryllium.selection')
local server = require('beryllium.server')

local M = { steps = quickfix.show_steps }

local CATALOG_TIMEOUT_MS = 10000

local function search(client, query)
  server.run(client, 'search', vim.tbl_extend('force', query, { wait = false }), function(answer)
    local list = quickfix.show_answer(answer)
    if answer.provisional then
      server.run(client, 'search', query, function(final)
        quickfix.replace_answer(list, final)
      end)
    end
  end)
end

local function open_beside(client, entry)
  local buffer = vim.fn.bufadd(vim.uri_to_fname(entry.uri))
  -- The catalog lies outside the project, and must not get a server of its own.
  vim.b[buffer].beryllium_root = client.root_dir
  if vim.fn.bufwinid(buffer) == -1 then
    vim.cmd('vertical rightbelow sbuffer ' .. buffer)
  end
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].readonly = true
end

local function identify(client, place)
  server.run(client, 'identify', place, function(entries)
    if #entries == 0 then
      return server.notify('this function is no algorithm that it knows')
    end
    local known = vim.iter(entries):any(quickfix.is_confident)
    vim.ui.select(entries, {
      prompt = known and 'Which algorithm is this?' or 'This function is no known algorithm. The nearest are:',
      format_item = function(entry)
        return ('%s  [%s]'):format(entry.name, quickfix.certainty(entry))
      end,
    }, function(entry)
      return entry and open_beside(client, entry)
    end)
  end)
end

local function pick_from_catalog(client)
  server.run(client, 'catalog', nil, function(entries)
    vim.ui.select(entries, {
      prompt = 'Which algorithm do you want to find?',
      format_item = function(entry)
        return ('%s  [%s]'):format(entry.name, entry.category)
      end,
    }, function(entry)
      return entry and search(client, { algorithm = entry.id })
    end)
  end)
end

local function listing_label(listing)
  local name = vim.trim(('%s %s'):format(listing.label, listing.title))
  local place = listing.page and 'page ' .. listing.page or 'line ' .. listing.start_line
  return ('%s  [%s]'):format(name ~= '' and name or 'Untitled', place)
end

local function pick_listing(client, path)
  server.run(client, 'listings', { uri = vim.uri_from_fname(path) }, function(listings)
    if #listings == 0 then
      return server.notify('no listing was found in ' .. vim.fs.basename(path))
    elseif #listings == 1 then
      return search(client, listings[1].query)
    end
    vim.ui.select(listings, { prompt = 'Which listing do you want to find?', format_item = listing_label }, function(listing)
      return listing and search(client, listing.query)
    end)
  end)
end

local function on_selection(call, action)
  local buffer = vim.api.nvim_get_current_buf()
  local query_in = selection.capture(buffer, call)
  server.with_client(buffer, function(client)
    action(client, query_in(client.offset_encoding))
  end)
end

function M.find(call)
  on_selection(call, search)
end

function M.identify_cursor(call)
  on_selection(call, identify)
end

function M.search(buffer, query)
  server.with_client(buffer, function(client)
    search(client, query)
  end)
end

function M.identify(buffer, place)
  server.with_client(buffer, function(client)
    identify(client, place)
  end)
end

function M.catalog(call)
  local buffer = vim.api.nvim_get_current_buf()
  if call.args == '' then
    server.with_client(buffer, pick_from_catalog)
  else
    M.search(buffer, { algorithm = call.args })
  end
end

---Completes a catalog id. That starts the server, which also knows the user's own entries.
function M.catalog_ids(typed)
  local ids
  local started = server.with_client(vim.api.nvim_get_current_buf(), function(client)
    server.run(client, 'catalog', nil, function(entries)
      ids = vim.tbl_map(function(entry)
        return entry.id
      end, entries)
    end)
  end)
  vim.wait(started and CATALOG_TIMEOUT_MS or 0, function()
    return ids ~= nil
  end)
  return vim.tbl_filter(function(id)
    return id:find(typed:lower(), 1, true) ~= nil
  end, vim.fn.sort(ids or {}))
end

function M.document(call)
  local path = call.args ~= '' and vim.fn.fnamemodify(vim.fs.normalize(call.args), ':p') or vim.api.nvim_buf_get_name(0)
  if path == '' then
    return server.notify('name a document, as in :BerylliumDocument paper.pdf', vim.log.levels.WARN)
  end
  server.with_client(vim.api.nvim_get_current_buf(), function(client)
    pick_listing(client, path)
  end)
end

function M.convert(buffer, place)
  server.with_client(buffer, function(client)
    server.run(client, 'pcode', place, function(converted)
      vim.cmd('vertical rightbelow new')
      vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(converted.text, '\n', { trimempty = true }))
      vim.b.beryllium_root = client.root_dir
      vim.bo.buftype, vim.bo.bufhidden, vim.bo.filetype = 'nofile', 'wipe', 'pcode'
    end)
  end)
end

function M.manage(call)
  if call.args ~= 'install' then
    return server.notify(("there is no subcommand '%s'; did you mean install?"):format(call.args), vim.log.levels.ERROR)
  end
  require('beryllium.install').run()
end

function M.scan()
  server.with_client(vim.api.nvim_get_current_buf(), function(client)
    server.run(client, 'scan', nil, quickfix.show_findings)
  end)
end

return M
