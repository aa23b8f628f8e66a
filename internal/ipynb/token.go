package ipynb

import (
	"slices"
	"strings"
)

// WithoutTokens removes from an environment the variables in which a Jupyter server or hub has its secret.
// No cell may have those, since what it prints is saved and shared.
func WithoutTokens(env []string) []string {
	return slices.DeleteFunc(env, func(pair string) bool {
		key, _, _ := strings.Cut(pair, "=")
		return slices.Contains([]string{"JUPYTER_TOKEN", "JUPYTER_TOKEN_FILE", "JUPYTERHUB_API_TOKEN", "JPY_API_TOKEN"}, key)
	})
}
