package systems

import "testing"

func TestEachSystemPrintsAndReportsAnError(t *testing.T) {
	for _, system := range All {
		t.Run(string(system), func(t *testing.T) {
			t.Parallel()
			if output, err := system.Run(t.Context(), t.TempDir(), "(display (+ 1 2))"); output != "3" || err != nil {
				t.Errorf("prints %q, with error %v", output, err)
			}
			if _, err := system.Run(t.Context(), t.TempDir(), "(display (car 1))"); err == nil {
				t.Error("a program that fails gives no error")
			}
		})
	}
}
