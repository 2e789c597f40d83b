-- What a buffer is to Beryllium, and which folder its searches run in.
local M = {}

local SOURCE_FILETYPES = {
  'c', 'cpp', 'cs', 'cuda', 'fortran', 'go', 'java', 'julia', 'kotlin', 'matlab', 'octave', 'pyrex', 'python', 'rust',
  'javascript', 'javascriptreact', 'typescript', 'typescriptreact',
}

local DOCUMENT_FILETYPES = { 'html', 'markdown', 'plaintex', 'rst', 'tex', 'text', 'typst', 'xml' }

---Markup that is only ever put around an algorithm.
local LISTING_MARKUP = {
  '\\begin{algorithm', '\\begin{codebox', '[`~][`~][`~][ {]*p%-?code', '[`~][`~][`~][ {]*pseudo',
  '<emu%-alg', '<div algorithm', 'type="pseudocode"',
}

local function is_file(buffer)
  return vim.bo[buffer].buftype == '' and vim.api.nvim_buf_get_name(buffer) ~= ''
end

function M.is_source(buffer)
  return is_file(buffer) and vim.list_contains(SOURCE_FILETYPES, vim.bo[buffer].filetype)
end

function M.is_document(buffer)
  return is_file(buffer) and vim.list_contains(DOCUMENT_FILETYPES, vim.bo[buffer].filetype)
end

function M.may_hold_listings(buffer)
  return vim.bo[buffer].filetype == 'pcode' or M.is_document(buffer)
end

---A README must not start the server, which would index the project; a paper with an algorithm may.
function M.plainly_has_listing(buffer)
  local text = M.is_document(buffer) and table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
  return text and vim.iter(LISTING_MARKUP):any(function(pattern)
    return text:find(pattern) ~= nil
  end)
end

---Source belongs to its own project. Pseudo code may lie anywhere, such as in a folder of papers, so it
---is looked up in the working directory's project.
function M.root(buffer)
  local config = vim.lsp.config.beryllium
  if type(config.root_dir) == 'string' then
    return config.root_dir
  end
  local directory = vim.fs.normalize(vim.fn.getcwd())
  local own = is_file(buffer) and vim.fs.root(buffer, config.root_markers)
  local root = vim.b[buffer].beryllium_root
    or (M.is_source(buffer) and own)
    or vim.fs.root(directory, config.root_markers)
    or own
  if root then
    return root
  end
  local is_too_wide = directory == vim.fs.normalize('~') or directory == vim.fs.dirname(directory)
  return is_too_wide and is_file(buffer) and vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)) or directory
end

return M
