# Every call to gcloud, Terraform or curl goes through these functions, so that --dry-run can show all of them.

dry_run=false
work=$(mktemp -d "${TMPDIR:-/tmp}/plotwire.XXXXXX")
trap 'rm -rf "$work"' EXIT

# Commands are shown on a copy of stdout, so that they also appear from inside $(...).
exec 3>&1

# Google's temporary errors while a new API, account, grant or metric is still propagating, or when accounts are created
# faster than the quota allows.
readonly SETTLING='propagat|Eventarc Service Agent|has not been used in project|[Ss]ervice account .* does not exist'\
'|Cannot find metric|concurrent policy changes|cross-transaction contention|accounts created per minute'
readonly SETTLING_WAITS='30 60 120 240 300'

say() {
  printf '# %s\n' "$*" >&3
}

fail() {
  printf 'deploy.sh: %s\n' "$*" >&2
  exit 1
}

require_tools() {
  local tool missing=''
  for tool in "$@"; do
    command -v "$tool" >/dev/null || missing+=" $tool"
  done
  [[ -z $missing ]] || fail "Please install:$missing. docs/deploy.md lists what is needed."
}

show() {
  local word line='' plain='^[A-Za-z0-9_@%+=:,./-]+$'
  for word in "$@"; do
    [[ $word =~ $plain ]] || word=$(jq -rn --arg word "$word" '$word | @sh')
    line+=" $word"
  done
  printf '%s\n' "${line# }" >&3
}

# Prints the content of a file that the next command reads. None of these files holds a secret.
show_file() {
  say "$(basename "$1"): $(jq -c . "$1")"
}

run() {
  show "$@"
  if ! $dry_run; then
    "$@"
  fi
}

# ask PLACEHOLDER COMMAND...: prints the command's output, or the placeholder in a dry run.
ask() {
  if $dry_run; then
    printf '%s\n' "$1"
  fi
  run "${@:2}"
}

# Like run, but retries the temporary errors that a new project gives in its first minutes. Other errors fail at once.
run_patiently() {
  local wait
  for wait in $SETTLING_WAITS ''; do
    # tee ignores Ctrl-C, because Terraform still writes output while it saves its state.
    if run "$@" 2>&1 >&3 | tee -i "$work/errors" >&2; then
      return
    fi

    # Terraform wraps its messages and draws a bar beside them, so both are removed before matching.
    if [[ -z $wait ]] || ! grep -Eq "$SETTLING" <<<"$(LC_ALL=C tr -cs '[:graph:]' ' ' <"$work/errors")"; then
      fail "\`$1 $2\` failed. Fix the cause and run this again. Completed steps are kept."
    fi

    say "Google is still setting something up. Trying again in $wait seconds."
    sleep "$wait"
  done
}

has_line() {
  grep -Fxq -- "$2" <<<"$1"
}
