local program = require('beryllium.program')

local M = {}

local TIMEOUT_MS = 30000

local function check_program()
  local cmd, problem = program.command()
  if problem then
    return vim.health.error(problem)
  elseif not cmd then
    return vim.health.info('The server is started by a function of yours.')
  end
  local path = vim.fn.fnamemodify(vim.fn.exepath(cmd[1]), ':p')
  local probe = vim.iter({ path, vim.list_slice(cmd, 2), '--version' }):flatten():totable()
  local ran, process = pcall(vim.system, probe, { text = true, cwd = program.folder() })
  local result = ran and process:wait(TIMEOUT_MS) or { code = 1, stderr = process }
  local answer = (result.stdout or ''):match('[^\n]*')
  if result.code ~= 0 then
    vim.health.error(('%s does not run: %s'):format(path, vim.trim(result.stderr or '')), program.INSTALL_ADVICE)
  elseif not vim.startswith(answer, 'beryllium-lsp ') then
    vim.health.error(("%s is not Beryllium's server: it calls itself '%s'."):format(path, answer))
  else
    vim.health.ok(('%s (%s)'):format(answer, path))
  end
end

local function check_index(client)
  local reply = client:request_sync('workspace/executeCommand', { command = 'beryllium.status' }, TIMEOUT_MS)
  local status = reply and reply.result
  if not status then
    return vim.health.error(('The server for %s does not answer.'):format(client.root_dir))
  end
  if status.indexing then
    vim.health.info(('%s: indexing, %d of %d files read'):format(client.root_dir, status.done, status.total))
  else
    vim.health.ok(('%s: %d functions in %d files'):format(client.root_dir, status.procedures, status.files))
  end
  if (status.not_searched_text or '') ~= '' then
    vim.health.info(status.not_searched_text)
  end
  for _, file in ipairs(status.skipped) do
    vim.health.info(('Skipped %s: %s'):format(file.path, file.reason))
  end
end

function M.check()
  vim.health.start('Set-up')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Beryllium needs Neovim 0.11 or later.')
  end
  check_program()
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('beryllium') then
    vim.health.warn('.pcode files get no hover or jumps.', "Add vim.lsp.enable('beryllium') to your configuration.")
  end

  vim.health.start('Index')
  local clients = vim.lsp.get_clients({ name = 'beryllium' })
  if #clients == 0 then
    vim.health.info('No server runs yet. One starts with the first .pcode file or :Beryllium command.')
  end
  vim.iter(clients):each(check_index)
end

return M
