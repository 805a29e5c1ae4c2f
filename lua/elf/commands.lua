-- Declares every command, in the menu's order. An adapter in src/nvim/commands does its work.

---@class elf.Command
---@field name string names the command and its mapping <Plug>(name)
---@field label string describes both in the menu
---@field takes? table the attributes for nvim_create_user_command()
---@field key? string the default mapping, after <LocalLeader>
---@field keys? string what the <Plug> mapping types, where that is more than the bare command
---@field visual? boolean the range is a selection
---@field group? string the heading that the command opens in the menu
---@field lua? fun(call: elf.Call) does the work at once, in the place of an adapter

---@param name 'names'|'patterns'|'candidates'
---@return fun(lead: string): string[]
local function completer(name)
  return function(...)
    return require('elf.complete')[name](...)
  end
end

---@param lead string
---@return string[]
local function present_name(lead)
  return require('elf.definition').present_name(lead)
end

---@param ... string
---@return fun(lead: string): string[]
local function one_of(...)
  local words = { ... }
  return function(lead)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, lead)
    end, words)
  end
end

--- Completes the action of :ElfArgument, and the type after `add {n}`.
---@param lead string
---@param line string
---@param column integer
---@return string[]
local function argument_words(lead, line, column)
  local before = line:sub(1, column - #lead)
  if before:find('%sadd%s+%d+%s') then
    return completer('names')(lead)
  end
  return before:find('ElfA%a*%s+$') and one_of('add', 'remove', 'move')(lead) or {}
end

---@param name string
---@param default string
---@return string
local function with_count(name, default)
  return ("<Cmd>execute '%s' v:count ? v:count : '%s'<CR>"):format(name, default)
end

local bang = { bang = true }
local selection = { range = true }
local config = { nargs = '?', complete = 'file' }
local patterns = { nargs = '+', bar = false, complete = completer('patterns') }

---@type elf.Command[]
-- stylua: ignore
local commands = {
  { name = 'ElfCheckConfig', label = 'Check the configuration', key = 'c', group = 'Check',
    takes = { bang = true, nargs = '?', complete = 'file' } },
  { name = 'ElfCheckFile', label = 'Check this file', key = 's', takes = bang },
  { name = 'ElfCheckDeclaration', label = 'Check this declaration', key = 'd', takes = bang },
  { name = 'ElfCheckQuery', label = 'Check this query', key = 'q', takes = bang },
  { name = 'ElfGotoError', label = 'Go to the error', key = '=' },

  { name = 'ElfSolve', label = 'Solve this query', key = 'e', group = 'Solve', keys = with_count('ElfSolve', ''),
    takes = { nargs = '?', range = 0, addr = 'other', complete = one_of('-1', '0', '1') } },
  { name = 'ElfMore', label = 'Next solution', key = ';' },
  { name = 'ElfStop', label = 'No more solutions', key = '<CR>' },
  { name = 'ElfInterrupt', label = 'Interrupt', key = 'i' },
  { name = 'ElfDebug', label = 'Debug this query', key = 'g',
    takes = { nargs = '?',
      complete = one_of('into', 'over', 'out', 'continue', 'cursor', 'back', 'value', 'counterexample', 'quit') } },
  { name = 'ElfBreak', label = 'Toggle a breakpoint', key = 'b',
    takes = { bang = true, nargs = '?', bar = false, complete = completer('names') } },
  { name = 'ElfQueryMode', label = 'Toggle query mode' },

  { name = 'ElfType', label = 'Type of the subterm', key = 'p', group = 'Types', visual = true, takes = selection },
  { name = 'ElfExpectedType', label = 'Expected type', key = 't', visual = true, takes = selection },
  { name = 'ElfRule', label = 'Draw the rule', key = 'v',
    takes = { nargs = '?', bar = false, complete = completer('names') } },
  { name = 'ElfDerivation', label = 'Draw the derivation', key = 'D' },
  { name = 'ElfTypeConst', label = 'Type of the constant', key = 'k',
    takes = { nargs = '?', bar = false, complete = completer('names') } },
  { name = 'ElfHints', label = 'Toggle inlay hints', key = 'h' },
  { name = 'ElfCompletions', label = 'List completions', key = '?', visual = true, takes = selection },
  { name = 'ElfComplete', label = 'Insert a completion', key = '.', keys = with_count('ElfComplete', '1'),
    takes = { nargs = 1, complete = completer('candidates') } },

  { name = 'ElfGoal', label = 'Toggle the goal panel', key = 'G', group = 'Proofs' },
  { name = 'ElfPremise', label = 'Insert a premise', key = 'A', keys = with_count('ElfPremise', ''),
    takes = { nargs = '?', complete = one_of('1') } },
  { name = 'ElfDirectives', label = 'Write the directives', key = 'T' },
  { name = 'ElfMissingCases', label = 'Add the missing cases', key = 'M' },
  { name = 'ElfSplit', label = 'Split on the variable', key = 'S' },
  { name = 'ElfProve', label = 'Finish the proof', key = 'P', takes = bang },
  { name = 'ElfLemma', label = 'Make a lemma', key = 'L',
    takes = { nargs = '?', bar = false,
      complete = one_of('all', 'equality', 'decidability', 'uniqueness', 'existence') } },
  { name = 'ElfFill', label = 'Fill the hole', key = 'F', keys = with_count('ElfFill', ''),
    takes = { nargs = '?', complete = one_of('1') } },
  { name = 'ElfRefute', label = 'Find a counterexample', key = 'R', keys = with_count('ElfRefute', ''),
    takes = { nargs = '?', complete = one_of('8', '16') } },

  { name = 'ElfReferences', label = 'List the uses', key = 'u', group = 'Names',
    takes = { nargs = '?', bar = false, complete = completer('names') } },
  { name = 'ElfFind', label = 'Find by statement', key = 'f',
    takes = { nargs = '?', bar = false, complete = completer('names') } },
  { name = 'ElfRename', label = 'Rename', key = 'n', keys = ':<C-U>ElfRename ',
    takes = { nargs = 1, bar = false, complete = present_name } },
  { name = 'ElfArgument', label = 'Change an argument', key = 'N', keys = ':<C-U>ElfArgument ',
    takes = { nargs = '+', bar = false, complete = argument_words } },
  { name = 'ElfMoveUp', label = 'Move the later theorem up', key = 'U' },
  { name = 'ElfUnused', label = 'List what is unused' },
  { name = 'ElfRemoveUnused', label = 'Remove the unused part', key = 'x' },
  { name = 'ElfOutline', label = 'List the declarations', key = 'l' },

  { name = 'ElfConfigure', label = 'Read the configuration', group = 'Configuration', takes = config },
  { name = 'ElfAddFile', label = 'Add this file', key = 'a',
    takes = { nargs = '?', complete = one_of('static', 'dynamic', 'query') } },
  { name = 'ElfTags', label = 'Write the tags file', key = ']' },
  { name = 'ElfSearch', label = 'Search the files', key = '/', keys = ':<C-U>ElfSearch ', takes = patterns },
  { name = 'ElfReplace', label = 'Replace in the files', key = 'r', keys = ':<C-U>ElfReplace ', takes = patterns },

  { name = 'ElfServerDisplay', label = 'Show its buffer', key = 'o', group = 'Server' },
  { name = 'ElfServer', label = 'Start' },
  { name = 'ElfRestart', label = 'Restart' },
  { name = 'ElfQuit', label = 'Quit' },
  { name = 'ElfChatter', label = 'Set chatter', keys = ':<C-U>ElfChatter ',
    takes = { nargs = 1, complete = one_of('0', '1', '2') } },
  { name = 'ElfTrace', label = 'Set tracing', keys = ':<C-U>ElfTrace ',
    takes = { nargs = 1, complete = one_of('0', '1', '2', '3', '4', '5') } },

  { name = 'ElfTop', label = 'Open the top level', group = 'Top level' },
  { name = 'ElfToTop', label = 'Toggle sending to it' },

  { name = 'ElfMenu', label = 'Menu', key = 'm', lua = function() require('elf.menu').open() end },
}

return commands
