---@meta
-- What the server sends. docs/protocol.md is the reference.

---@class schemeslice.Target
---@field range lsp.Range
---@field description string

---@class schemeslice.Note
---@field uri string
---@field range lsp.Range
---@field message string

---@class schemeslice.Slice
---@field uri string
---@field version integer
---@field direction "backward"|"forward"
---@field criterion string
---@field target schemeslice.Target
---@field expressions integer
---@field kept integer
---@field faded lsp.Range[]
---@field notes schemeslice.Note[]
---@field otherFiles { uri: string, version?: integer, faded: lsp.Range[] }[]

---@class schemeslice.Criteria
---@field target schemeslice.Target
---@field expressions integer
---@field criteria { criterion: string, kept: integer }[]

---@class schemeslice.Verdict
---@field valid boolean
---@field message? string
---@field column? integer from 1, in characters

---@class schemeslice.Step
---@field uri string
---@field range lsp.Range
---@field demand string
---@field text string

---@class schemeslice.Export
---@field text string
---@field version integer
