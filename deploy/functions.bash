# Builds and deploys one function.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

deployed=''

find_deployed() {
  local name everything=''
  if $dry_run; then
    for name in $(functions_in "$modules"); do
      everything+=$(id_of "$name")$'\n'
    done
  elif ! $was_applied; then
    # Nothing has been deployed yet, and the API that lists functions is not enabled yet.
    return
  fi

  deployed=$(ask "$everything" \
    gcloud functions list --v2 --regions="$region" --format='value(name.basename())' "${in_project[@]}")
}

is_deployed() {
  has_line "$deployed" "$(id_of "$1")"
}

# for_each_function COMMAND: runs the command with the name of each function that this run covers.
for_each_function() {
  local name
  for name in ${only:-$(functions_in "$modules")}; do
    "$1" "$name"
    in_outposts "$outposts" "$1" "$name"
  done
}

require_deployed() {
  for_each_function require_one_deployed
}

require_one_deployed() {
  is_deployed "$1" || fail "$1 is not deployed in $project${outpost:+ in $outpost} yet, so it has no traffic to move."
}

# describe NAME FIELD PLACEHOLDER
describe() {
  ask "$3" gcloud functions describe "$(id_of "$1")" --region="$region" --format="value($2)" "${in_project[@]}"
}

account() {
  printf '%s@%s.iam.gserviceaccount.com\n' "$1" "$project"
}

# Cloud Run's deterministic address, which is known before the function exists.
url_of() {
  printf 'https://%s-%s.%s.run.app\n' "$1" "$project_number" "$region"
}

ship() {
  local name=$1 old_revision='' options=()
  say "Deploying $name${outpost:+ in $outpost}"
  if is_deployed "$name"; then
    old_revision=$(stable_revision "$name")
  fi

  add_build_options "$name"
  add_runtime_options "$name"
  add_network_options
  add_trigger_options "$name"
  prepare_traffic "$name" "$old_revision"
  run_patiently gcloud functions deploy "$(id_of "$name")" --gen2 --region="$region" "${options[@]}" \
    --format=none "${in_project[@]}"
  wire_trigger "$name"

  if [[ -n $canary ]]; then
    start_canary "$name" "$old_revision"
  fi
}

delete_function() {
  if is_deployed "$1"; then
    run gcloud functions delete "$(id_of "$1")" --region="$region" "${in_project[@]}"
  fi
}

add_build_options() {
  local runtime variables
  runtime=$(topology .runtime)
  variables=GOOGLE_BUILDABLE=functions/$1/$1.csproj

  # By default, the buildpack installs the first release of the runtime, without its security patches.
  variables+=,GOOGLE_ASP_NET_CORE_VERSION=${runtime#dotnet}.0.x

  # The analyzers have already run with the tests. New warnings from a newer SDK must not block a fix.
  variables+=,GOOGLE_BUILD_ARGS=-p:RunAnalyzers=false

  options+=(
    "--runtime=$runtime"
    --source=.
    "--entry-point=$1"
    "--set-build-env-vars=$variables"
    "--build-service-account=projects/$project/serviceAccounts/$(account plotwire-build)"
    "--docker-repository=projects/$project/locations/$region/repositories/plotwire"
  )
}

add_runtime_options() {
  local sizes size secrets
  sizes=$(topology '
    .functions[] | select(.name == $name)
    | "--cpu=\(.cpu) --memory=\(.memory) --concurrency=\(.concurrency) --timeout=\(.timeout_seconds)s",
      "--min-instances=\($bounds.min // .min_instances) --max-instances=\($bounds.max // .max_instances)"' \
    --arg name "$1" --argjson bounds "$(choice ".bounds.$1" -c)")
  for size in $sizes; do
    options+=("$size")
  done

  write_settings "$1" "$work/$1.json"
  options+=("--env-vars-file=$work/$1.json" "--service-account=$(account "$(id_of "$1")")")

  secrets=$(secrets_of "$1")
  if [[ -n $secrets ]]; then
    options+=("--set-secrets=$secrets")
  else
    options+=(--clear-secrets)
  fi
}

# Uses a file, because a value on the command line cannot contain a comma. gcloud expects YAML, and JSON is valid YAML.
write_settings() {
  topology '
    {PLOTWIRE_API_URL: $api, PLOTWIRE_FUNCTION_URL: $functions, PLOTWIRE_REGION: $region,
     PLOTWIRE_PROBE_REGIONS: ([$choices.region] + $choices.probe_regions | join(","))} as $derived
    | .functions[] | select(.name == $name)
    | {GOOGLE_CLOUD_PROJECT: $project, PLOTWIRE_FIRESTORE_DATABASE: "plotwire"}
      + {PLOTWIRE_MODULES: ($choices.modules | keys | join(","))}
      + (.settings | map({key: ., value: ($derived[.] // error("deploy.sh cannot derive \(.)"))}) | from_entries)
      + $choices.settings
    | with_entries(select($choices.secrets[.key] | not))' \
    --arg name "$1" --arg project "$project" --arg region "$region" --argjson choices "$choices" \
    --arg api "$(url_of plotwire-api)" --arg functions "$(url_of 'plotwire-{function}')" >"$2"
  show_file "$2"
}

add_network_options() {
  local connector
  connector=$(choice '.vpc.connector // empty')

  # A connector serves only its own region.
  if [[ -n $connector && -z $outpost ]]; then
    options+=("--vpc-connector=$connector" "--egress-settings=$(choice '.vpc.egress // "private-ranges-only"')")
  else
    options+=(--clear-vpc-connector)
  fi
}
