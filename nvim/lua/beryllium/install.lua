-- :Beryllium install. scripts/install_server.py does the work, and describes its own output.
local program = require('beryllium.program')
local notify = require('beryllium.server').notify

local M = {}

local NO_PYTHON = 'No Python 3.11 or later was found. Install one, or install uv, which fetches its own, and try again.'

local running

---Commands that may run a Python 3.11 or later, best first.
local function python_commands()
  local commands = { { 'uv', 'run', '--no-project', '--python', '>=3.11', 'python' }, { 'python3' }, { 'python' } }
  -- The newest comes last, because libraries are slow to have builds for it.
  for _, version in ipairs({ '3.14', '3.13', '3.12', '3.11', '3.15' }) do
    vim.list_extend(commands, { { 'python' .. version }, { 'py', '-' .. version } })
  end
  return vim.tbl_filter(function(command)
    command[1] = program.on_path(command[1])
    return command[1] ~= nil
  end, commands)
end

local function log_file()
  return vim.fs.joinpath(program.folder(), 'install.log')
end

---Runs the script with one Python. `on_end` gets whether it succeeded, and the last text after each word.
local function attempt(python, on_end)
  local script = { '-I', '-X', 'utf8', program.clone .. '/scripts/install_server.py' }
  local command = vim.iter({ python, script, program.clone, program.folder(), program.stamp() }):flatten():totable()
  local said, unfinished = {}, { stdout = '', stderr = '' }
  local function read(_, lines, stream)
    lines[1] = unfinished[stream] .. lines[1]
    unfinished[stream] = table.remove(lines)
    vim.fn.writefile(lines, log_file(), 'a')
    for _, line in ipairs(lines) do
      local word, text = line:match('^(%l+): (.-)%s*$')
      said[word or ''] = text
      if word == 'step' then
        notify(text:lower():sub(1, 1) .. text:sub(2) .. '…')
      end
    end
  end
  -- A job, unlike vim.system(), ends with Neovim.
  running = vim.fn.jobstart(command, {
    cwd = program.folder(),
    stdin = 'null',
    on_stdout = read,
    on_stderr = read,
    on_exit = function(_, status)
      running = nil
      on_end(status == 0, said)
    end,
  })
end

local function try_each(pythons, unfit, on_end)
  if #pythons == 0 then
    return on_end(unfit or NO_PYTHON)
  end
  attempt(pythons[1], function(succeeded, said)
    if succeeded then
      on_end(nil)
    elseif said.failed or (said.step and not said.unfit) then
      on_end(said.failed or 'The install was interrupted. Try again.')
    else
      try_each(vim.list_slice(pythons, 2), unfit or said.unfit, on_end)
    end
  end)
end

function M.run()
  if running then
    return notify('the install is under way')
  end
  if vim.fn.filereadable(program.clone .. '/pyproject.toml') == 0 then
    local advice = "the plugin was copied out of Beryllium's repository, which holds the server. "
    return notify(advice .. "Put the clone's own nvim folder on 'runtimepath'.", vim.log.levels.ERROR)
  end
  vim.fn.writefile({}, log_file())
  try_each(python_commands(), nil, function(failure)
    if failure then
      return notify(('the server was not installed. %s The log is %s'):format(failure, log_file()), vim.log.levels.ERROR)
    end
    local is_overridden = vim.lsp.config.beryllium.cmd ~= program.start
    notify('the server is installed' .. (is_overridden and ', but your own `cmd` is used in its place' or ''))
    require('beryllium.buffers').restart()
  end)
end

return M
