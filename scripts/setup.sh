# Read by the scripts beside it, which set $root to the project's folder.
# Installs what a fresh machine lacks, and puts a cargo that is new enough first on the PATH.

fail() {
    echo "$1" >&2
    exit 1
}

# need COMMAND APT_PACKAGE DNF_PACKAGE
need() {
    command -v "$1" >/dev/null && return
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    if command -v apt-get >/dev/null; then
        $as_root apt-get update && $as_root apt-get install -y "$2"
    elif command -v dnf >/dev/null; then
        $as_root dnf install -y "$3"
    fi
    command -v "$1" >/dev/null || fail "antmoot needs \`$1\`: install it, and run this again."
}

# is_new_enough CARGO
is_new_enough() {
    found=$("$1" --version 2>/dev/null | sed -n 's/^cargo \([0-9][0-9.]*\).*/\1/p')
    older=$(printf '%s\n' "$found" "$rust_version" | sort -t . -k 1,1n -k 2,2n -k 3,3n | sed -n 1p)
    [ "$older" = "$rust_version" ]
}

# Adds the version to an existing rustup, whose default toolchain stays as it is.
add_toolchain() {
    if ! rustup which --toolchain "$rust_version" cargo >/dev/null 2>&1; then
        rustup toolchain install "$rust_version" || fail "rustup could not install Rust $rust_version. $remedy"
    fi
    export RUSTUP_TOOLCHAIN="$rust_version"
    PATH="$(dirname "$(rustup which cargo)"):$PATH"
}

install_rustup() {
    need curl curl curl
    # Not piped into sh, which would hide a failure and run half a script.
    installer=$(curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs) ||
        fail "The download of rustup failed. $remedy"
    printf '%s\n' "$installer" | sh -s -- -y --no-modify-path || fail "rustup could not be installed. $remedy"
    PATH="$rustup_bin:$PATH"
}

rust_version=$(sed -n 's/^rust-version *= *"\(.*\)".*/\1/p' "$root/Cargo.toml")
rustup_bin="${CARGO_HOME:-$HOME/.cargo}/bin"
remedy="Check the network and run this again, or install Rust $rust_version or later from https://rustup.rs."

need cc build-essential gcc
PATH="$PATH:$rustup_bin"
if is_new_enough "$rustup_bin/cargo"; then
    PATH="$rustup_bin:$PATH"
elif is_new_enough cargo; then
    :
elif command -v rustup >/dev/null; then
    add_toolchain
else
    install_rustup
fi
is_new_enough cargo || fail "antmoot needs Rust $rust_version or later, and found ${found:-none}. $remedy"
