package server

import (
	"strings"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// An invocation is a command's request and its checked argument.
type invocation struct {
	*request
	protocol.Argument
	// doc is nil only if the command does not require a URI.
	doc *document
}

var commands = map[string]struct {
	start    func(*server, invocation) (job, error)
	required []string
}{
	protocol.CommandSlice:          {(*server).slice, []string{"uri"}},
	protocol.CommandForward:        {(*server).forward, []string{"uri", "position"}},
	protocol.CommandClear:          {(*server).clear, []string{"uri"}},
	protocol.CommandCriteria:       {(*server).criteria, []string{"uri"}},
	protocol.CommandCheckCriterion: {(*server).checkCriterion, []string{"criterion"}},
	protocol.CommandSuggest:        {(*server).suggest, []string{"uri", "position"}},
	protocol.CommandWhy:            {(*server).why, []string{"uri", "position"}},
	protocol.CommandExport:         {(*server).export, []string{"uri"}},
}

func (s *server) executeCommand(req *request) (job, error) {
	var p lsp.ExecuteCommandParams
	if err := req.params.decode(&p, "command"); err != nil {
		return nil, err
	}
	command, known := commands[p.Command]
	if !known {
		return nil, invalidParams("%s has no command %q", name, p.Command)
	}
	if len(p.Arguments) != 1 || object(p.Arguments[0]).members() == nil {
		return nil, invalidParams("%s takes one object, with %s", p.Command, strings.Join(command.required, " and "))
	}
	argument, required := object(p.Arguments[0]), command.required
	if argument.has("position") {
		required = append(positionPaths("position"), required...)
	}
	call := invocation{request: req}
	if err := argument.decode(&call.Argument, required...); err != nil {
		return nil, err
	}
	if argument.has("uri") {
		var err error
		if call.doc, err = s.documentAt(call.URI); err != nil {
			return nil, err
		}
		s.checkDisk(call.doc)
	}
	return command.start(s, call)
}
