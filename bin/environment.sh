# Sourced by the scripts in this folder: keeps .venv in step with setup.cfg.

venv="$root/.venv"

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

# prepare [EXTRAS]: the stamp is written last, so an interrupted install is done again.
prepare() {
    stamp="$venv/installed-${1:-base}"
    wanted="$root $(cksum <"$root/setup.cfg")"
    if [ -x "$venv/bin/python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ]; then
        return
    fi
    echo "katapair: installing into $venv (once; a minute or two)" >&2
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -m venv --clear "$venv" >&2
    fi
    "$venv/bin/python" -m pip install --quiet --editable "$root${1:+[$1]}" >&2 </dev/null
    echo "$wanted" >"$venv/installed-base"
    echo "$wanted" >"$stamp"
}
