# Sourced by the other scripts, from the repository's root: makes .venv and puts it on PATH.

case $OSTYPE in
    msys* | cygwin*) venv_programs="Scripts" ;;
    *) venv_programs="bin" ;;
esac

activate() {
    export VIRTUAL_ENV="$1" PATH="$1/$venv_programs:$PATH"
    # The tests start hundreds of processes, and without cached bytecode each would compile all that it imports.
    unset PYTHONPATH PYTHONDONTWRITEBYTECODE
}

if [ ! -x ".venv/$venv_programs/pip" ]; then
    python=${PYTHON:-python3}
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
        echo "Beryllium needs Python 3.11 or later; set PYTHON to one." >&2
        exit 2
    fi
    "$python" -m venv .venv
fi
activate "$PWD/.venv"

# install_once NAME PIP-ARGUMENTS...: runs pip again only when they, pyproject.toml or the pins have changed.
install_once() {
    local stamp=".venv/installed-$1" wanted
    shift
    wanted=$({ echo "$*"; cat pyproject.toml scripts/constraints.txt; } | cksum)
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing into .venv: $*" >&2
        pip install --quiet --no-compile --disable-pip-version-check "$@"
        echo "$wanted" >"$stamp"
    fi
}

install_node_modules() (
    cd vscode-extension || exit
    [ node_modules/.package-lock.json -nt package-lock.json ] ||
        npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
)
