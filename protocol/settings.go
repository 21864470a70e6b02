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

// Auto leaves the choice of Settings.Dialect or Settings.Encoding to each file.
const Auto = "auto"

// Settings are what the user can configure, for the workspace or one of its folders.
type Settings struct {
	// DefaultCriterion serves a pick that names no criterion.
	DefaultCriterion string `json:"defaultCriterion"`
	// DefaultScope serves a pick that names no scope.
	DefaultScope string `json:"defaultScope"`
	// Dialect is the dialect of every file, or Auto.
	Dialect string `json:"dialect"`
	// Encoding is that of the imported files that are read from the disk, or Auto.
	Encoding string `json:"encoding"`
	// Unknown is what to assume of a form whose head is not defined.
	Unknown string `json:"unknown"`
	// LoadPath lists the folders searched for imports, before the workspace's.
	LoadPath []string `json:"loadPath"`
}
