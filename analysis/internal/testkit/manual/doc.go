// Package manual holds the tests that keep the manual true: its examples run as shown, and
// the imports go the way that it says.
package manual
