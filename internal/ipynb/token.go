package ipynb

import "slices"

// IsToken reports whether a variable is one in which a Jupyter server or hub has its secret.
// No cell may have those, since what it prints is saved and shared.
func IsToken(variable string) bool {
	return slices.Contains([]string{"JUPYTER_TOKEN", "JUPYTER_TOKEN_FILE", "JUPYTERHUB_API_TOKEN", "JPY_API_TOKEN"}, variable)
}
