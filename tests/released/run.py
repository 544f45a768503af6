"""Builds the Rust, C and C++ tests of each release against today's library and headers, and runs them.

The tests come from git history. The library and the dependencies are those that `cargo test --release` has built.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
# All that a release's tests read, but for its sources.
FOLDERS = ["tests", "capi-tests", "include", "docs", "examples-c"]


def output(*command: str | Path) -> bytes:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def is_in_history(commit: str) -> bool:
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return False
    command = ["git", "cat-file", "-e", f"{commit}^{{commit}}"]
    return subprocess.run(command, cwd=ROOT, check=False, stderr=subprocess.DEVNULL).returncode == 0


def built_files(cargo: str) -> tuple[dict[str, Path], Path]:
    """The crates that today's tests may name, each with its rlib, and the command line."""
    metadata = json.loads(output(cargo, "metadata", "--format-version=1", "--filter-platform=" + host()))
    resolved = metadata["resolve"]
    own = next(node for node in resolved["nodes"] if node["id"] == resolved["root"])
    names = {dependency["pkg"]: dependency["name"] for dependency in own["deps"]} | {own["id"]: "oraclelp"}
    crates, program = {}, Path()
    for line in output(cargo, "test", "--release", "--test=it", "--no-run", "--message-format=json").splitlines():
        artifact = json.loads(line)
        if artifact["reason"] != "compiler-artifact" or artifact["package_id"] not in names:
            continue
        if artifact["target"]["kind"] == ["bin"]:
            program = Path(artifact["executable"])
        # A crate that a build script uses too is built twice, and that copy is not optimised.
        is_preferred = names[artifact["package_id"]] not in crates or artifact["profile"]["opt_level"] != "0"
        for file in artifact["filenames"]:
            if file.endswith(".rlib") and is_preferred:
                crates[names[artifact["package_id"]]] = Path(file)
    return crates, program


def host() -> str:
    return output("rustc", "--print=host-tuple").decode().strip()


def build(commit: str, folder: Path, cargo: str) -> Path:
    """Unpacks the release's tests into `folder`, and compiles them into one program."""
    crates, program = built_files(cargo)
    dependencies = program.parent / "deps"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    subprocess.run(["tar", "-x"], input=output("git", "archive", commit, *FOLDERS), cwd=folder, check=True)
    # The tests look for the C libraries beside their own program.
    for library in dependencies.glob("liboraclelp.*"):
        (folder / library.name).symlink_to(library)
    command = ["rustc", "--edition=2024", "--test", "--crate-name=it", "-Copt-level=1", "--cap-lints=allow"]
    command += ['--cfg=feature="cli"', '--cfg=feature="gzip"', f"-Ldependency={dependencies}"]
    command += [f"--extern={name}={file}" for name, file in crates.items()]
    variables = {"CARGO_MANIFEST_DIR": str(folder), "CARGO_BIN_EXE_oraclelp": str(program)}
    subprocess.run([*command, "tests/it/main.rs", "-o", "it"], cwd=folder, env=os.environ | variables, check=True)
    return folder / "it"


def passes(release: dict[str, Any], cargo: str) -> bool:
    folder = ROOT / "build" / "released" / release["version"]
    tests = build(release["commit"], folder, cargo)
    listed = {line.removesuffix(": test") for line in output(tests, "--list").decode().splitlines()}
    if unknown := {*release["left_out"], *release["with_own_headers"]} - listed:
        sys.exit(f"release {release['version']} has no test named {', '.join(sorted(unknown))}")
    for name, reason in release["left_out"].items():
        print(f"left out of {release['version']}: {name}, which {reason}", flush=True)

    def run(arguments: list[str], variables: dict[str, str]) -> bool:
        command = [str(tests), "--quiet", "--exact", *arguments]
        return subprocess.run(command, cwd=folder, env=os.environ | variables, check=False).returncode == 0

    # The tests add the release's own headers to the search path after these.
    todays_headers = dict.fromkeys(["CFLAGS", "CXXFLAGS"], f"'-I{ROOT / 'include'}'") | {"CC_SHELL_ESCAPED_FLAGS": "1"}
    skips = [f"--skip={name}" for name in release["left_out"]]
    return run(skips, todays_headers) and run(release["with_own_headers"], {})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cargo", default="cargo")
    parser.add_argument("--require-history", action="store_true", help="fail where a release would be skipped")
    arguments = parser.parse_args()
    for release in tomllib.loads(Path(__file__).with_name("releases.toml").read_text())["release"]:
        if not is_in_history(release["commit"]):
            message = f"the tests of release {release['version']} were skipped: git history lacks {release['commit']}"
            if arguments.require_history:
                sys.exit(f"{message}; fetch the whole history")
            print(message)
        elif not passes(release, arguments.cargo):
            sys.exit(f"the tests of release {release['version']} fail on today's library")


if __name__ == "__main__":
    main()
