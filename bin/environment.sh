# Sourced by the scripts in this folder: keeps .venv in step with setup.cfg.

venv="$root/.venv"
# Compiling every library takes a third of an install, so Python stores bytecode as it imports them.
unset PYTHONDONTWRITEBYTECODE

find_python() {
    for name in "${PYTHON:-python3}" python3.13 python3.12 python3.11; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "katapair: error: Python 3.11 or later is needed; set PYTHON to its path" >&2
    return 1
}

# uv is the quicker, where it is installed. It reads none of pip's settings, so pip gets a try too.
install_editable() {
    { command -v uv && uv pip install --python "$venv/bin/python" --editable "$1"; } ||
        "$venv/bin/python" -m pip install --no-compile --editable "$1"
}

# prepare EXTRA: the stamp is written last, so an interrupted install is done again.
# Every extra that is asked for includes `formats`.
prepare() {
    wanted="$root $(cksum <"$root/setup.cfg")"
    if [ -x "$venv/bin/python" ] && [ "$(cat "$venv/installed-$1" 2>/dev/null)" = "$wanted" ]; then
        return
    fi
    echo "katapair: installing into $venv (once; a minute or two)" >&2
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -m venv --clear "$venv" >&2
    fi
    log="$venv/install.log"
    if ! install_editable "$root[$1]" >"$log" 2>&1 </dev/null; then
        tail -n 5 "$log" >&2
        echo "katapair: error: the install failed; its whole log is in $log" >&2
        return 1
    fi
    echo "$wanted" >"$venv/installed-formats"
    echo "$wanted" >"$venv/installed-$1"
}
