package server

import (
	"bytes"
	"fmt"
	"maps"
	"reflect"
	"slices"

	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// A section is settings as the client sent them.
type section map[string]lsp.LSPAny

// A configuration has layers, each over the one before: the defaults, the
// initialization options, the workspace's section, and a folder's overrides.
type configuration struct {
	initial, workspace section
	// overrides holds, by folder, the settings that differ from the workspace's.
	overrides map[string]section
	// pushed says that the client sent the workspace's section, so that no pull replaces it.
	pushed bool
	// revision tells an answer to an old pull from the latest.
	revision int

	// inForce is the layers' outcome, by folder. That of "" holds where a folder has none.
	inForce map[string]protocol.Settings
	// faults are the bad values that the user has been told of.
	faults []string
}

func (s *server) settingsFor(doc *document) protocol.Settings {
	if settings, ok := s.settings.inForce[s.folderOf(doc)]; ok {
		return settings
	}
	return s.settings.inForce[""]
}

// sectionOf copies, since a message's memory is used again.
func sectionOf(given object) section { return object(bytes.Clone(given)).members() }

func (s *server) initializeSettings(given object) {
	if given.has(protocol.SettingsSection) {
		given = given.at(protocol.SettingsSection)
	}
	s.configure(func(c *configuration) { c.initial = sectionOf(given) })
}

func (s *server) didChangeConfiguration(params object) error {
	given := params.at("settings." + protocol.SettingsSection)
	if s.settings.pushed = given != nil; s.settings.pushed {
		s.configure(func(c *configuration) { c.workspace = sectionOf(given) })
	}
	s.pullSettings()
	return nil
}

// pullSettings asks for the workspace's settings and for each folder's.
func (s *server) pullSettings() {
	if !s.client.hasConfiguration {
		return
	}
	s.settings.revision++
	revision, folders := s.settings.revision, slices.Clone(s.folders)
	items := []lsp.ConfigurationItem{{Section: new(protocol.SettingsSection)}}
	for _, folder := range folders {
		items = append(items, lsp.ConfigurationItem{ScopeURI: new(uri.File(folder)), Section: items[0].Section})
	}
	s.spawn("reading the settings", func() {
		var answers []lsp.LSPAny
		if !s.call(s.ctx, lsp.MethodWorkspaceConfiguration, &lsp.ConfigurationParams{Items: items}, &answers) || len(answers) == 0 {
			return
		}
		s.update(func() {
			if s.settings.revision == revision {
				s.configure(func(c *configuration) { c.takeAnswers(folders, answers) })
			}
		})
	})
}

// takeAnswers is given the workspace's section and then those of the folders.
func (c *configuration) takeAnswers(folders []string, answers []lsp.LSPAny) {
	workspace := sectionOf(object(answers[0]))
	if !c.pushed {
		c.workspace = workspace
	}
	c.overrides = map[string]section{}
	for i, folder := range folders[:min(len(folders), len(answers)-1)] {
		own := sectionOf(object(answers[i+1]))
		maps.DeleteFunc(own, func(key string, value lsp.LSPAny) bool { return bytes.Equal(value, workspace[key]) })
		c.overrides[folder] = own
	}
}

// configure changes the layers, and analyses again the documents that this affects.
func (s *server) configure(change func(*configuration)) {
	before := map[*document]recipe{}
	for _, doc := range s.documents {
		before[doc] = s.recipeFor(doc)
	}
	told := s.settings.faults
	change(&s.settings)
	s.settings.resolve()
	for _, fault := range s.settings.faults {
		if !slices.Contains(told, fault) {
			s.warnUser(fault)
		}
	}
	for doc, old := range before {
		if !reflect.DeepEqual(old, s.recipeFor(doc)) {
			s.restart(doc, 0)
		}
	}
}

// A recipe is what the settings say of a document's analysis.
type recipe struct {
	analysis.Options
	encoding string
}

func (s *server) recipeFor(doc *document) recipe {
	settings := s.settingsFor(doc)
	return recipe{
		analysis.Options{WorstCase: settings.Unknown == protocol.UnknownWorst, Dialect: settings.Dialect, LoadPath: s.loadPath(doc)},
		settings.Encoding,
	}
}

var defaultSettings = protocol.Settings{
	DefaultCriterion: wholeValue,
	DefaultScope:     protocol.ProgramScope,
	Dialect:          protocol.Auto,
	Encoding:         protocol.Auto,
	Unknown:          protocol.UnknownConvention,
}

func (c *configuration) resolve() {
	c.faults = nil
	workspace := c.overlay(c.overlay(defaultSettings, c.initial), c.workspace)
	c.inForce = map[string]protocol.Settings{"": workspace}
	for folder, own := range c.overrides {
		c.inForce[folder] = c.overlay(workspace, own)
	}
}

// overlay takes each good setting from a layer, and records the bad ones.
func (c *configuration) overlay(settings protocol.Settings, layer section) protocol.Settings {
	take(c, layer, "defaultCriterion", "a string", &settings.DefaultCriterion, func(text string) error {
		_, err := analysis.ParseCriterion(text)
		return err
	})
	take(c, layer, "defaultScope", "a string", &settings.DefaultScope, func(text string) error {
		_, err := analysis.ParseScope(text)
		return err
	})
	take(c, layer, "unknown", "a string", &settings.Unknown, func(policy string) error {
		if policy != protocol.UnknownConvention && policy != protocol.UnknownWorst {
			return fmt.Errorf("it must be %q or %q", protocol.UnknownConvention, protocol.UnknownWorst)
		}
		return nil
	})
	take(c, layer, "dialect", "a string", &settings.Dialect, analysis.CheckDialect)
	take(c, layer, "encoding", "a string", &settings.Encoding, analysis.CheckEncoding)
	take(c, layer, "loadPath", "a list of folders", &settings.LoadPath, func([]string) error { return nil })
	return settings
}

func take[T any](c *configuration, layer section, key, shape string, setting *T, check func(T) error) {
	given := object(layer[key])
	if given == nil || string(given) == "null" {
		return
	}
	var value T
	err := fmt.Errorf("it must be %s", shape)
	if given.decode(&value) == nil {
		err = check(value)
	}
	if err == nil {
		*setting = value
		return
	}
	fault := fmt.Sprintf("the setting %s.%s is ignored: %v", protocol.SettingsSection, key, err)
	if !slices.Contains(c.faults, fault) {
		c.faults = append(c.faults, fault)
	}
}
