package protocol

// The notifications sent to a client whose initializationOptions hold
// "rendersSlices": true.
const (
	// MethodDidSlice carries DidSliceParams.
	MethodDidSlice = "schemeslice/didSlice"
	// MethodStatus carries StatusParams.
	MethodStatus = "schemeslice/status"
)

// DidSliceParams hold the active slice of one version of a document.
type DidSliceParams struct {
	URI     string `json:"uri"`
	Version int32  `json:"version"`
	// Slice is nil when no slice is active.
	Slice *SliceResult `json:"slice"`
}

// StatusParams say that the analysis of a document has started or ended.
type StatusParams struct {
	URI       string `json:"uri"`
	Analysing bool   `json:"analysing"`
}
