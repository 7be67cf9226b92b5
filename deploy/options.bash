# Reads the command line. Options that must be saved are collected in $wishes, in the form that choices.bash describes.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

project=''
action=deploy
only=''
canary=''
wishes='{}'
given_secrets=''

usage() {
  cat <<'END'
Usage: ./deploy.sh --project ID [options]

  --dry-run              Print every command, and run none.
  --only FUNCTION        One function, such as RenderChart.
  --canary PERCENT       Give the new revision this share of the traffic, from 1 to 99.
  --promote              Give the newest revision all of the traffic.
  --rollback             Go back to the revision that served before the last deploy.
  --destroy              Delete the functions and all data. Asks for the project's ID first.

These are remembered in the project, so a later run need not repeat them:

  --region REGION        Default: us-central1. It cannot change afterwards.
  --module NAME          Switch a module on beside core.
  --probe-regions LIST   Further regions for monitors to probe from, with commas between, or `none`.
  --set NAME=VALUE       A PLOTWIRE_ or OTEL_ setting for every function.
  --secret NAME          The same through Secret Manager. The value is read from your environment.
  --unset NAME           Take a setting or a secret away from the functions.
  --var NAME=VALUE       A variable of terraform/variables.tf. An empty value restores its default.
  --min-instances N      Instances kept warm, for every function or for --only.
  --max-instances N      The most instances, likewise.
  --vpc-connector NAME   Send outgoing traffic through this connector; `none` stops that.
  --vpc-egress WHICH     private-ranges-only (the default) or all.
END
}

misuse() {
  printf 'deploy.sh: %s See --help.\n' "$*" >&2
  exit 2
}

# expect OPTION VALUE PATTERN WHAT. The value is never printed, because it may be a secret typed in the wrong place.
expect() {
  [[ $2 =~ ^($3)$ ]] || misuse "$1 takes $4."
}

# wish FILTER [NAME [VALUE]]
wish() {
  wishes=$(jq -c --arg name "${2:-}" --arg value "${3:-}" "$1" <<<"$wishes")
}

read_options() {
  while (($# > 0)); do
    case $1 in
      -h | --help) usage; exit ;;
      --dry-run) dry_run=true ;;
      --promote | --rollback | --destroy)
        [[ $action == deploy ]] || misuse "--$action and $1 do not go together."
        action=${1#--}
        ;;
      --*=*) read_value "${1%%=*}" "${1#*=}" ;;
      --*) read_value "$1" "${2:-}"; shift ;;
      *) misuse 'Every argument must belong to an option.' ;;
    esac
    shift
  done

  [[ -n $project ]] || misuse '--project is required.'
  if [[ $action != deploy ]] && [[ -n $canary || $(jq 'del(.region) | length' <<<"$wishes") != 0 ]]; then
    misuse "--$action changes no setting, and takes no --canary."
  fi
  [[ $action != destroy || -z $only ]] || misuse '--destroy takes everything, so --only does not go with it.'
}

read_value() {
  local setting='(PLOTWIRE|OTEL)_[A-Z0-9_]+'
  case $1 in
    --project)
      expect "$1" "$2" '[a-z][a-z0-9-]{4,28}[a-z0-9]' "a project's ID, such as my-charts-123"
      project=$2
      ;;
    --only)
      expect_listed "$1" "$2" '.functions[].name'
      only=$2
      ;;
    --canary)
      expect "$1" "$2" '[1-9][0-9]?' 'a percentage from 1 to 99'
      canary=$2
      ;;
    --min-instances)
      expect "$1" "$2" '0|[1-9][0-9]{0,3}' 'a whole number'
      wish '.instances.min = ($value | tonumber)' '' "$2"
      ;;
    --max-instances)
      expect "$1" "$2" '[1-9][0-9]{0,3}' 'a positive whole number'
      wish '.instances.max = ($value | tonumber)' '' "$2"
      ;;
    --region)
      expect "$1" "$2" '[a-z]+-[a-z]+[0-9]+' 'a region such as europe-west1'
      wish '.region = $name' "$2"
      ;;
    --module)
      expect_listed "$1" "$2" '[.functions[].module] | unique[]'
      wish '.modules[$name] = true' "$2"
      ;;
    --probe-regions)
      expect "$1" "$2" 'none|[a-z]+-[a-z]+[0-9]+(,[a-z]+-[a-z]+[0-9]+)*' 'regions such as europe-west1,asia-east1'
      wish '.probe_regions = ($name | split(",") - ["none"] | unique)' "$2"
      ;;
    --set)
      expect "$1" "$2" "$setting=.+" 'NAME=VALUE, where NAME starts with PLOTWIRE_ or OTEL_'
      refuse_reserved "${2%%=*}"
      refuse_plain_secret "${2%%=*}"
      wish '.settings[$name] = $value' "${2%%=*}" "${2#*=}"
      ;;
    --secret)
      expect "$1" "$2" "$setting" "only a setting's name, and reads the value from your environment"
      refuse_reserved "$2"
      [[ -n ${!2:-} ]] || misuse "--secret $2 needs its value in the environment variable $2."
      ! has_line "$(topology '.defaults | keys[]')" "$2" || misuse "Terraform needs to read $2, so use --set."
      wish '.secrets[$name] = true | .settings[$name] = null' "$2"
      given_secrets+=$2$'\n'
      ;;
    --unset)
      expect "$1" "$2" "$setting" "a setting's name"
      ! has_line "$(topology '.secrets[] | select(.generated) | .name')" "$2" || misuse "Plotwire cannot do without $2."
      wish '.secrets[$name] = false | .settings[$name] = null' "$2"
      ;;
    --var)
      expect "$1" "$2" '[a-z_]+=.*' 'NAME=VALUE'
      has_line "$(operators_variables)" "${2%%=*}" || misuse "--var takes one of: $(operators_variables | xargs)."
      wish '.variables[$name] = (if $value == "" then null else $value end)' "${2%%=*}" "${2#*=}"
      ;;
    --vpc-connector)
      expect "$1" "$2" '[a-z][a-z0-9/-]*' "a connector's name, or none"
      wish '.vpc.connector = (if $name == "none" then null else $name end)' "$2"
      ;;
    --vpc-egress)
      expect "$1" "$2" 'private-ranges-only|all' 'private-ranges-only or all'
      wish '.vpc.egress = $name' "$2"
      ;;
    *) misuse "There is no option $1." ;;
  esac
}

# expect_listed OPTION VALUE FILTER
expect_listed() {
  local known
  known=$(topology "$3")
  [[ -n $2 ]] && has_line "$known" "$2" && return
  misuse "$1 takes one of: ${known//$'\n'/ }."
}

refuse_reserved() {
  case $1 in
    PLOTWIRE_BUCKET_PREFIX | PLOTWIRE_FIRESTORE_DATABASE | PLOTWIRE_HOST | PLOTWIRE_MODULES | \
      PLOTWIRE_PROBE_REGIONS | PLOTWIRE_REGION)
      misuse "$1 must match what is deployed, so it cannot be set."
      ;;
  esac
}

refuse_plain_secret() {
  if [[ $1 == OTEL_*_HEADERS ]] || has_line "$(topology '.secrets[].name')" "$1"; then
    misuse "$1 can hold a secret. Put it in your environment, and pass --secret $1."
  fi
}

# Terraform's variables, except those that this script sets.
operators_variables() {
  sed -n 's/^variable "\(.*\)" {$/\1/p' terraform/variables.tf |
    grep -Evx 'project|region|probe_regions|modules|retention|secret_settings|topology_file|allow_destroy'
}
