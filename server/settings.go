package server

import (
	"fmt"
	"slices"

	lsp "go.lsp.dev/protocol"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

type configuration struct {
	protocol.Settings
	// initial is what holds wherever a later change is silent.
	initial protocol.Settings
	// revision tells an answer to an old pull from the latest.
	revision int
}

func (s *server) initializeSettings(given object) {
	if given.has(protocol.SettingsSection) {
		given = given.at(protocol.SettingsSection)
	}
	defaults := protocol.Settings{DefaultCriterion: wholeValue, Unknown: protocol.UnknownConvention}
	initial := s.overlay(defaults, given)
	s.settings = configuration{Settings: initial, initial: initial}
}

func (s *server) didChangeConfiguration(params object) error {
	if section := params.at("settings." + protocol.SettingsSection); section != nil {
		s.applySettings(section)
	} else {
		s.pullSettings()
	}
	return nil
}

func (s *server) pullSettings() {
	if !s.client.hasConfiguration {
		return
	}
	s.settings.revision++
	revision := s.settings.revision
	s.spawn("reading the settings", func() {
		var sections []lsp.LSPAny
		params := &lsp.ConfigurationParams{Items: []lsp.ConfigurationItem{{Section: new(protocol.SettingsSection)}}}
		if !s.call(s.ctx, lsp.MethodWorkspaceConfiguration, params, &sections) || len(sections) == 0 {
			return
		}
		s.update(func() {
			if s.settings.revision == revision {
				s.applySettings(object(sections[0]))
			}
		})
	})
}

func (s *server) applySettings(section object) {
	old := s.settings.Settings
	s.settings.Settings = s.overlay(s.settings.initial, section)
	s.settings.revision++
	if old.Unknown != s.settings.Unknown || !slices.Equal(old.LoadPath, s.settings.LoadPath) {
		s.restartAll()
	}
}

// overlay takes each good setting from section, and tells the user of bad ones.
func (s *server) overlay(settings protocol.Settings, section object) protocol.Settings {
	take(s, section, "defaultCriterion", "a string", &settings.DefaultCriterion, func(text string) error {
		_, err := analysis.ParseCriterion(text)
		return err
	})
	take(s, section, "unknown", "a string", &settings.Unknown, func(policy string) error {
		if policy != protocol.UnknownConvention && policy != protocol.UnknownWorst {
			return fmt.Errorf("it must be %q or %q", protocol.UnknownConvention, protocol.UnknownWorst)
		}
		return nil
	})
	take(s, section, "loadPath", "a list of folders", &settings.LoadPath, func([]string) error { return nil })
	return settings
}

func take[T any](s *server, section object, key, shape string, setting *T, check func(T) error) {
	given := section.at(key)
	if given == nil {
		return
	}
	var value T
	err := fmt.Errorf("it must be %s", shape)
	if given.decode(&value) == nil {
		err = check(value)
	}
	if err != nil {
		s.warnUser(fmt.Sprintf("the setting %s.%s is ignored: %v", protocol.SettingsSection, key, err))
		return
	}
	*setting = value
}
