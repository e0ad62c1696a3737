# Read by the scripts beside it: installs what a fresh machine lacks.

# need COMMAND APT_PACKAGE DNF_PACKAGE
need() {
    command -v "$1" >/dev/null && return
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    if command -v apt-get >/dev/null; then
        $as_root apt-get update && $as_root apt-get install -y "$2"
    elif command -v dnf >/dev/null; then
        $as_root dnf install -y "$3"
    else
        echo "antmoot needs \`$1\`: install it, and run this again." >&2
        exit 1
    fi
}

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
need cc build-essential gcc
if ! command -v cargo >/dev/null; then
    need curl curl curl
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
fi
