#!/usr/bin/env python3
"""Lists the inherent functions of the standard types, from the docs that rustup installs.

From the workspace's root, after a Rust release:
    probround-syntax/tools/inherent_methods.py > probround-syntax/src/lower/library/inherent.txt

Each line is a kind of type and its names. A name ends in `?` if some compilers that we support
lack it: it is unstable, or newer than our oldest Rust. It does too if only some types of the kind
have it, such as `[u8]` among the slices.
"""
import pathlib
import re
import subprocess

OLDEST = (1, 89)
SYSROOT = subprocess.check_output(["rustc", "--print", "sysroot"], text=True).strip()
DOCS = pathlib.Path(SYSROOT) / "share/doc/rust/html"
WIDTHS = "8 16 32 64 128 size".split()
KINDS = {
    "float": ["std/primitive.f32", "std/primitive.f64"],
    "core-float": ["core/primitive.f32", "core/primitive.f64"],
    "signed": [f"std/primitive.i{width}" for width in WIDTHS],
    "unsigned": [f"std/primitive.u{width}" for width in WIDTHS],
    "bool": ["std/primitive.bool"],
    "array": ["std/primitive.array"],
    "slice": ["std/primitive.slice"],
    "Vec": ["std/vec/struct.Vec"],
    "VecDeque": ["std/collections/struct.VecDeque"],
    "Option": ["std/option/enum.Option"],
    "Result": ["std/result/enum.Result"],
    "Ordering": ["std/cmp/enum.Ordering"],
    "Range": ["std/ops/struct.Range"],
    "RangeInclusive": ["std/ops/struct.RangeInclusive"],
}
GENERAL = re.compile(r"(\w+|\[T(; N)?\]|\w+<(T|Idx)(, [AE])?>)$")


def functions(page):
    """Each name on the page, and whether the type has it for certain."""
    text = (DOCS / f"{page}.html").read_text().partition('id="implementations-list"')[2]
    text = re.split(r'<h2 id="(?:deref-methods|trait-implementations)', text)[0]
    found = {}
    for block in text.split('<section id="impl-')[1:]:
        header = re.sub(r"<[^>]*>", "", re.search(r"<h3.*?>(.*?)(<div|</h3)", block, re.S)[1])
        header = header.replace("&lt;", "<").replace("&gt;", ">")
        is_general = bool(GENERAL.match(re.sub(r"^impl(<.*?>)? ", "", header)))
        for name, head in re.findall(r'<section id="method\.(\w+)[^>]*>(.*?)<h4', block, re.S):
            since = re.search(r"Stable since Rust version (\d+)\.(\d+)", head)
            is_old = bool(since) and tuple(map(int, since.groups())) <= OLDEST
            found[name] = found.get(name, False) or (is_old and is_general)
    return found


for kind, pages in KINDS.items():
    tables = [functions(page) for page in pages]
    names = sorted(set().union(*tables))
    print(kind, *(name + "?" * (not all(table.get(name) for table in tables)) for name in names))
