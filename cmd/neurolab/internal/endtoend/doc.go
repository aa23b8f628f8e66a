// Package endtoend tests the installed command as a user meets it: from a
// shell, in JupyterLab, and through the reports that it writes.
//
// The tests install the command from a copy of the module, delete the copy, and
// work in empty folders. JupyterLab and remembered results are kept between runs
// in neurolab-test, in the user's cache folder. With -short they are skipped.
package endtoend
