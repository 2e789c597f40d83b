-- Shows the server's results in the quickfix and location lists.
local notify = require('beryllium.server').notify

local M = {}

function M.is_confident(result)
  return result.confidence ~= 'weak'
end

function M.certainty(result)
  return ('%s %.0f%%'):format(result.confidence, result.score * 100)
end

local function count(amount, noun)
  return ('%d %s%s'):format(amount, noun, amount == 1 and '' or 's')
end

local function symbol_of(match)
  return match.symbol ~= '' and match.symbol or 'top-level code'
end

---Where an item leads. A notebook opens as its JSON, whose lines are not those of a cell.
local function position_of(place, range)
  return { filename = vim.uri_to_fname(place.uri), lnum = place.file_line or range.start.line + 1 }
end

local function match_item(match, prefix)
  local others = #match.fragments - 1
  local facts = vim.tbl_filter(function(fact)
    return fact ~= ''
  end, {
    match.cell and 'cell ' .. match.cell or '',
    match.reason ~= '' and match.reason or match.coverage,
    others > 0 and count(others, 'other part') or '',
  })
  return vim.tbl_extend('error', position_of(match, match.opens_at), {
    text = ('%s%s  [%s]'):format(prefix, symbol_of(match), table.concat(facts, '; ')),
    user_data = { beryllium = match },
  })
end

local function show(title, items)
  vim.fn.setqflist({}, ' ', { title = 'Beryllium: ' .. title, items = items })
  if #items > 0 then
    vim.cmd('botright copen ' .. math.min(#items, 10))
  else
    vim.cmd.cclose()
  end
  -- Without this, a pending redraw would wipe the message.
  vim.cmd.redraw()
  notify(title)
  return vim.fn.getqflist({ id = 0 }).id
end

---The matches, best first, and then the notes as lines that lead nowhere.
local function answer_items(answer)
  local items = {}
  for rank, match in ipairs(answer.matches) do
    table.insert(items, match_item(match, rank > answer.shown and 'nearest code: ' or ''))
  end
  for _, note in ipairs(answer.notes) do
    table.insert(items, { text = note })
  end
  return items
end

---Returns the new list's id.
function M.show_answer(answer)
  return show(answer.headline, answer_items(answer))
end

---Rewrites a provisional list where it is, without taking the cursor.
function M.replace_answer(id, answer)
  vim.fn.setqflist({}, 'r', { id = id, title = 'Beryllium: ' .. answer.headline, items = answer_items(answer) })
  notify(answer.headline)
end

function M.show_findings(findings)
  table.sort(findings, function(a, b)
    return a.category .. '\n' .. a.name < b.category .. '\n' .. b.name
  end)
  local items = {}
  for _, finding in ipairs(findings) do
    for rank, match in ipairs(finding.matches) do
      local repeated = #finding.matches > 1 and (' (%d of %d)'):format(rank, #finding.matches) or ''
      table.insert(items, match_item(match, ('%s / %s%s: '):format(finding.category, finding.name, repeated)))
    end
  end
  show(#findings > 0 and count(#findings, 'known algorithm') .. ' found' or 'no known algorithm was found', items)
end

local STATUS_LABELS = {
  same = '✓ same',
  corresponds = '↔ corresponds',
  differs = '≠ differs',
  accepted = '≠ accepted',
  missing = '! missing',
  unlocated = 'not located',
}

local function step_item(step)
  local item = step.uri and position_of(step, step.range) or {}
  local message = step.message and step.message ~= '' and ('  (%s)'):format(step.message) or ''
  item.text = ('%s: %s%s'):format(STATUS_LABELS[step.status], step.display, message)
  return item
end

local function step_items(match)
  local items, renamings = vim.tbl_map(step_item, match.step_map), {}
  for listed, coded in vim.spairs(match.variables) do
    if listed ~= coded then
      table.insert(renamings, ('%s is %s'):format(listed, coded))
    end
  end
  if #renamings > 0 then
    table.insert(items, { text = 'variables: ' .. table.concat(renamings, ', ') })
  end
  return items
end

---Opens the current match, with its steps in the location list.
function M.show_steps()
  local list = vim.fn.getqflist({ idx = 0, items = 0 })
  local in_list = vim.fn.win_gettype() == 'quickfix'
  local position = in_list and vim.fn.line('.') or list.idx
  local match = vim.tbl_get(list.items, position, 'user_data', 'beryllium')
  if not match then
    return notify('the quickfix list holds no match. Run :BerylliumFind first.', vim.log.levels.WARN)
  end
  vim.cmd('silent cc ' .. position)
  local items = step_items(match)
  vim.fn.setloclist(0, {}, ' ', { title = ('%s: %s'):format(symbol_of(match), match.coverage), items = items })
  vim.cmd('lopen ' .. math.max(math.min(#items, 12), 1))
end

return M
