-- Which program is the server, and what to say when there is none.
local M = {}

local NAME = 'beryllium-lsp'

M.INSTALL_ADVICE = 'Run :Beryllium install, which puts it in a private Python environment.'

---The clone that this plugin is part of, also when a link leads here.
M.clone = vim.fs.normalize(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)) .. '/../../../..')

---Holds the private environment. Programs start here, so that Python runs no file of the project's.
function M.folder()
  local folder = vim.fs.joinpath(vim.fn.stdpath('data'), 'beryllium')
  vim.fn.mkdir(folder, 'p')
  return folder
end

local function read(path)
  return vim.fn.filereadable(path) == 1 and table.concat(vim.fn.readfile(path), '\n') or ''
end

---The environment runs the clone's code, so only a move or a change of libraries outdates it.
function M.stamp()
  return vim.fn.sha256(M.clone .. read(M.clone .. '/pyproject.toml'))
end

---The record of :Beryllium install, if its program is still there.
function M.installed()
  local ok, record = pcall(vim.json.decode, read(M.folder() .. '/installed.json'))
  return ok and vim.fn.executable(record.program) == 1 and record or nil
end

---A program's absolute path. A relative entry of PATH would lead into the project, so those are left out.
function M.on_path(name)
  local folders = vim.split(vim.env.PATH or '', vim.fn.has('win32') == 1 and ';' or ':')
  -- uv and pipx install here.
  table.insert(folders, '~/.local/bin')
  for _, folder in ipairs(vim.tbl_map(vim.fs.normalize, folders)) do
    local path = vim.fs.joinpath(folder, name)
    if vim.fn.isabsolutepath(folder) == 1 and vim.fn.executable(path) == 1 then
      return vim.fn.exepath(path)
    end
  end
end

local function default_program()
  local installed = M.installed()
  return installed and installed.program or M.on_path(NAME)
end

---The `cmd` of the LSP configuration. A function, because the server may be installed at any time.
function M.start(dispatchers)
  local config = vim.lsp.config.beryllium
  local options = { cwd = config.cmd_cwd or M.folder(), env = config.cmd_env }
  return vim.lsp.rpc.start({ default_program() or NAME }, dispatchers, options)
end

---The command that starts the server, or nil and the reason. Both are nil for a function of the user's.
function M.command()
  local cmd = vim.lsp.config.beryllium.cmd
  if type(cmd) == 'table' then
    if vim.fn.executable(cmd[1]) == 1 then
      return cmd
    end
    return nil, ('%s was not found. Correct `cmd` in vim.lsp.config(), or remove it and run :Beryllium install.'):format(cmd[1])
  elseif cmd == M.start then
    local program = default_program()
    return program and { program }, not program and 'the server is not installed. ' .. M.INSTALL_ADVICE or nil
  end
end

function M.is_outdated()
  local installed = vim.lsp.config.beryllium.cmd == M.start and M.installed()
  return installed and installed.stamp ~= M.stamp()
end

return M
