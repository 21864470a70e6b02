package server

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
)

func decode[T any](t testing.TB, m message) (value T) {
	t.Helper()
	if m.err != nil {
		t.Fatalf("error %d: %s", m.err.Code, m.err.Message)
	}
	if len(m.body) > 0 {
		must(t, json.Unmarshal(m.body, &value))
	}
	return value
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantEqual[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func wantContains(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("%q does not contain %q", got, want)
	}
}

func wantError(t testing.TB, m message, code jsonrpc2.Code, text string) message {
	t.Helper()
	if m.err == nil {
		t.Fatalf("got %s, want error %d", m.body, code)
	}
	wantEqual(t, "the code of "+m.err.Message, m.err.Code, code)
	wantContains(t, m.err.Message, text)
	return m
}

const requestFailed = jsonrpc2.Code(lsp.LSPErrorCodesRequestFailed)
