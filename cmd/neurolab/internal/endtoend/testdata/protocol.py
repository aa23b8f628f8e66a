"""Runs Jupyter's own tests of a kernel on ours."""

import unittest

import jupyter_kernel_test

jupyter_kernel_test.TIMEOUT = 120


class Neurolab(jupyter_kernel_test.KernelTests):
    kernel_name: str = "neurolab"
    language_name: str = "go"
    file_extension: str = ".go"
    code_hello_world: str = '%%\nfmt.Println("hello, world")'
    code_stderr: str = '%%\nfmt.Fprintln(os.Stderr, "oh")'
    code_generate_error: str = "%%\nundeclared()"
    code_inspect_sample: str = "fmt.Println"
    code_display_data: list[dict[str, str]] = [{"code": '%%\ndisplay.HTML("<b>bold</b>")', "mime": "text/html"}]
    completion_samples: list[dict[str, str | set[str]]] = [{"text": "%%\nstrings.HasP", "matches": {"HasPrefix"}}]
    complete_code_samples: list[str] = ["func f() {}", "%%\nfmt.Println(1)", "%ls"]
    incomplete_code_samples: list[str] = ["func f() {", "var s = `a"]
    invalid_code_samples: list[str] = ["func )"]


if __name__ == "__main__":
    unittest.main()
