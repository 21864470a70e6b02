package protocol

// SettingsSection is the configuration section that holds the Settings.
const SettingsSection = "schemeslice"

// The values of Settings.Unknown.
const (
	// UnknownConvention gives an unknown form effects only if its name ends in
	// "!" or its value is discarded.
	UnknownConvention = "convention"
	// UnknownWorst gives every unknown form effects.
	UnknownWorst = "worst"
)

// Settings are what the user can configure.
type Settings struct {
	// DefaultCriterion serves a pick that names no criterion.
	DefaultCriterion string `json:"defaultCriterion"`
	// Unknown is what to assume of a form whose head is not defined.
	Unknown string `json:"unknown"`
	// LoadPath lists the folders searched for imports, before the workspace's.
	LoadPath []string `json:"loadPath"`
}
