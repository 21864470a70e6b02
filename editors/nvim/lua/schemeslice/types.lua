---@meta
-- What the server sends. docs/protocol.md is the reference.

---@class schemeslice.Target
---@field range lsp.Range
---@field description string

---@class schemeslice.Note
---@field uri string
---@field range lsp.Range
---@field message string
---@field remedy? string

---What is asked of a target. The server has a default for each part.
---@class schemeslice.Question
---@field criterion? string
---@field direction? "backward"|"forward"|"both"
---@field scope? "program"|"procedure"
---@field within? string

---@class schemeslice.Procedure
---@field name string
---@field range lsp.Range
---@field expressions integer
---@field kept integer

---@class schemeslice.Input
---@field uri string
---@field range lsp.Range
---@field name string
---@field demand string

---What a slice does to the code of one file.
---@class schemeslice.File
---@field uri string
---@field version? integer
---@field faded lsp.Range[]
---@field origins? lsp.Range[]
---@field affected? lsp.Range[]

---@class schemeslice.Slice: schemeslice.File
---@field direction "backward"|"forward"|"both"
---@field criterion string
---@field target schemeslice.Target
---@field expressions integer
---@field kept integer
---@field procedure? schemeslice.Procedure
---@field enclosing { name: string }[]
---@field inputs schemeslice.Input[]
---@field advice? { message: string, holders: { reason: string }[], scope?: string }
---@field notes schemeslice.Note[]
---@field moreNotes? integer
---@field dialect? { name: string, reason: string }
---@field otherFiles schemeslice.File[]

---@class schemeslice.Criteria
---@field target schemeslice.Target
---@field expressions integer
---@field criteria { criterion: string, kept: integer }[]
---@field scopes { scope: string, within?: string, kept: integer, procedure?: schemeslice.Procedure }[]

---@class schemeslice.Verdict
---@field valid boolean
---@field message? string
---@field column? integer from 1, in characters

---@class schemeslice.Step
---@field uri string
---@field range lsp.Range
---@field sentence string
---@field text string

---@class schemeslice.Export
---@field text string
---@field version integer
---@field message? string
