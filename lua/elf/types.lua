---@meta
-- The values that pass between the modules and the host. Most have a TypeScript twin of the same name in src/nvim.

---@class elf.Position
---@field line integer from 1
---@field column integer in bytes, from 1

---@class elf.Range
---@field start elf.Position
---@field end elf.Position

---@class elf.Destination: elf.Position
---@field file string
---@field buf? integer

---@class elf.Cursor
---@field win integer
---@field buf integer
---@field cursor [integer, integer]

---@class elf.Place: elf.Cursor
---@field keys integer how many the user had typed

---@class elf.Version
---@field buf integer
---@field file string
---@field tick integer

---@class elf.BufferState: elf.Version
---@field modified boolean
---@field writable boolean
---@field unsaved boolean
---@field text? string

---@class elf.Source: elf.Version
---@field win integer
---@field isConfig? boolean
---@field isOtherRevision? boolean
---@field range? elf.Range

---@class elf.Setting
---@field cwd string
---@field columns integer
---@field options table<string, any>

---@class elf.Invocation: elf.Setting
---@field id? integer
---@field name string
---@field argument string
---@field rawArgument string
---@field bang boolean
---@field count? integer
---@field place elf.Place
---@field source? elf.Source
---@field buffers elf.BufferState[]

--- What Neovim passes to a user command, as far as we read it.
---@class elf.Call
---@field args? string
---@field bang? boolean
---@field range? integer
---@field line1? integer
---@field line2? integer
---@field selects? boolean the range is a selection
---@field win? integer the source's window, where that is not the current one

---@class elf.Message
---@field text string
---@field level 'info'|'warning'|'error'

---@class elf.Float
---@field lines string[]
---@field range elf.Range
---@field highlight boolean
---@field source elf.Source
---@field place elf.Place
---@field key? integer|elf.ListedError

---@class elf.Edit: elf.Range
---@field lines string[]

---@class elf.BufferChange
---@field versions elf.Version[]
---@field buffers { buf: integer, edits: elf.Edit[] }[]
---@field cursor? { buf: integer, win: integer, line: integer, column: integer }

---@class elf.Choice
---@field title string
---@field change elf.BufferChange

---@class elf.PaneSpec
---@field name string
---@field keys table<string, string>

---@class elf.PaneText: elf.PaneSpec
---@field lines string[]

---@class elf.PaneUpdate: elf.PaneText
---@field clear boolean
---@field limit number

---@class elf.QuickfixRows
---@field files { bufnr?: integer, filename?: string }[]
---@field text string

---@class elf.ListedError
---@field message string
---@field range elf.Range

---@class elf.QuickfixList
---@field key string
---@field title string
---@field items vim.quickfix.entry[]|elf.QuickfixRows
---@field errors? elf.ListedError[]
---@field notes? string[]
---@field open? boolean
---@field jump? boolean
---@field place elf.Place

---@alias elf.Visit 'visited'|'late'|'none'

---@class elf.Outline
---@field win integer
---@field title string
---@field items vim.quickfix.entry[]|elf.QuickfixRows
---@field current integer
---@field place elf.Place

---@class elf.Verdict
---@field text? string
---@field basis? string[]

---@class elf.VerdictUpdate: elf.Verdict
---@field files string[]
---@field isLive? boolean

---@class elf.Publication
---@field files string[]
---@field revision integer
---@field diagnostics table<string, vim.Diagnostic[]>
---@field verdict? elf.Verdict

--- Lines and bytes count from 0.
---@class elf.Mark
---@field line integer
---@field start integer
---@field end integer
---@field role string
---@field rule? integer

---@class elf.Sheet
---@field lines string[]
---@field marks elf.Mark[]
---@field folds? string[]
---@field width? integer

---@class elf.Figure
---@field notes string[]
---@field outline elf.Sheet
---@field tree? elf.Sheet

---@class elf.Link
---@field name string
---@field file? string
---@field buf? integer
---@field line? integer
---@field column? integer

---@class elf.Variable
---@field name string
---@field type string
---@field position? elf.Position

---@class elf.View
---@field text elf.Sheet
---@field premises [integer, integer][] a line from 0, and the number of the premise there
---@field variables elf.Variable[]
---@field serial integer

---@class elf.Location: elf.Range
---@field file string
---@field buf? integer

---@class elf.Tag: elf.Location
---@field name string

---@class elf.Row
---@field text string
---@field where? elf.Location
---@field depth? integer
---@field isFrame? boolean

---@class elf.Opening
---@field enters boolean
---@field width integer

---@class elf.Stop
---@field rows elf.Row[]
---@field opening? elf.Opening
---@field place elf.Place

---@class elf.Top
---@field key string
---@field command string[]
---@field cwd string
---@field enterFrom? elf.Place

---@class elf.Replacement
---@field id integer
---@field files elf.Destination[]
---@field pattern string
---@field text string
---@field place elf.Place
