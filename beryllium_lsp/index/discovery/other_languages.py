"""Programming languages that Beryllium does not read, known only so that their files can be counted."""

from __future__ import annotations

import re

_EXTENSIONS = {
    "Ada": "ada adb ads",
    "Agda": "agda",
    "assembly": "asm s nasm",
    "AWK": "awk",
    "Chapel": "chpl",
    "Clojure": "clj cljs cljc",
    "COBOL": "cob cbl",
    "CoffeeScript": "coffee",
    "Crystal": "cr",
    "D": "d",
    "Dafny": "dfy",
    "Dart": "dart",
    "Elixir": "ex exs",
    "Elm": "elm",
    "Erlang": "erl hrl",
    "F#": "fs fsx",
    "Futhark": "fut",
    "GDScript": "gd",
    "Gleam": "gleam",
    "Groovy": "groovy",
    "Haskell": "hs lhs",
    "Haxe": "hx",
    "Idris": "idr",
    "Lean": "lean",
    "Lisp": "lisp lsp el",
    "Lua": "lua luau",
    "Mathematica": "wl wls nb",
    "Mojo": "mojo",
    "Nim": "nim",
    "Objective-C": "m mm",
    "OCaml": "ml mli",
    "Odin": "odin",
    "OpenCL": "cl",
    "Pascal": "pas dpr",
    "Perl": "pl pm",
    "PHP": "php",
    "PowerShell": "ps1 psm1",
    "PureScript": "purs",
    "R": "r rmd",
    "Racket": "rkt",
    "Ruby": "rb",
    "Sage": "sage",
    "SAS": "sas",
    "Scala": "scala sc",
    "Scheme": "scm ss",
    "shader": "glsl hlsl wgsl metal vert frag comp",
    "shell": "sh bash zsh fish ksh",
    "Solidity": "sol",
    "SQL": "sql",
    "Stan": "stan",
    "Standard ML": "sml",
    "Svelte": "svelte",
    "Swift": "swift",
    "Tcl": "tcl",
    "Vala": "vala",
    "Verilog or Rocq": "v sv",
    "VHDL": "vhd vhdl",
    "Vim script": "vim",
    "Visual Basic": "vb bas",
    "Vue": "vue",
    "Zig": "zig",
}
_BY_EXTENSION = {extension: name for name, listed in _EXTENSIONS.items() for extension in listed.split()}
_BY_INTERPRETER = {
    **dict.fromkeys(["sh", "bash", "dash", "zsh", "ksh", "fish"], "shell"),
    "perl": "Perl",
    "ruby": "Ruby",
    "php": "PHP",
    "lua": "Lua",
    "rscript": "R",
    "awk": "AWK",
}
_WORD = re.compile(rb"[a-z]+")


def other_language_of(name: str, head: bytes = b"") -> str:
    """By the extension, or else the `#!` line. Empty for what is not code."""
    _, dot, extension = name.rpartition(".")
    if dot and (language := _BY_EXTENSION.get(extension.lower())):
        return language
    if not head.startswith(b"#!"):
        return ""
    words = (word.decode() for word in _WORD.findall(head.partition(b"\n")[0].lower()))
    return next(filter(None, map(_BY_INTERPRETER.get, words)), "script")
