# The operator's saved options, stored next to Terraform's state. Without them, a run by a colleague or by Cloud Build
# that omitted an option would remove a module, a setting or an alert. The file holds no secret, and looks like this:
#
#   {"region": "us-central1", "modules": {"core": true}, "settings": {"PLOTWIRE_LEASE": "20s"},
#    "secrets": {"PLOTWIRE_PRICE_URL": true}, "variables": {"log_archive_days": "400"},
#    "bounds": {"Api": {"min": 1}}, "vpc": {"connector": "office", "egress": "all"}, "probe_regions": ["asia-east1"],
#    "subscriptions": {"RenderChart": "projects/..."}}
#
# A secret that was unset stays in the file as false, because older revisions still need it to start. The subscriptions
# are those that catch_up in triggers.bash has handled.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

choices=''
region=''
modules=''
state_bucket=''
has_state_bucket=false
has_choices=false
was_applied=false

# choice FILTER [JQ OPTION...]
choice() {
  jq -r "${@:2}" "$1" <<<"$choices"
}

load_choices() {
  local found saved='{}'
  state_bucket=$project-plotwire-state
  if $dry_run; then
    say 'A dry run cannot read the project. It shows these options alone, and CAPITALS for what it would look up.'
  fi

  # A list distinguishes "absent" from "the request failed", and ignores another project's bucket of the same name.
  found=$(ask '' gcloud storage buckets list --format='value(name)' "${in_project[@]}")
  if has_line "$found" "$state_bucket"; then
    has_state_bucket=true
    found=$(ask '' gcloud storage objects list "gs://$state_bucket" --format='value(name)' "${in_project[@]}")
    if has_line "$found" choices.json; then
      has_choices=true
      saved=$(ask '{}' gcloud storage cat "gs://$state_bucket/choices.json" "${in_project[@]}")
    fi
  fi

  # Until Terraform has completed once, only the region is saved.
  was_applied=$(jq 'has("modules")' <<<"$saved")
  merge_choices "$saved"
  region=$(choice .region)
  modules=$(choice '.modules | keys' -c)
  outposts=$(choice '.probe_regions // [] | .[]')
  dropped_outposts=$(choice '($saved.probe_regions // []) - (.probe_regions // []) | .[]' --argjson saved "$saved")
  check_choices "$saved"
}

merge_choices() {
  choices=$(topology '
    .needs as $needs
    | [.functions[].name | select($only == "" or . == $only)] as $targets
    | {region: "us-central1", modules: {core: true}, settings: {}, secrets: {}, variables: {}, bounds: {}, vpc: {}}
    | (. * $saved) as $before
    | $before * ($wishes | del(.instances))
    | reduce ($needs[.modules | keys[]] // [])[] as $needed (.; .modules[$needed] = true)
    | reduce $targets[] as $name (.; .bounds[$name] += ($wishes.instances // {}))
    | .secrets |= with_entries(select(.value or (.key | in($before.secrets))))
    | (.settings, .variables, .bounds, .vpc) |= with_entries(select(.value != null and .value != {}))' \
    -c --argjson saved "$1" --argjson wishes "$wishes" --arg only "$only")
}

check_choices() {
  local first_region clash
  first_region=$(jq -r '.region // empty' <<<"$1")
  if [[ -n $first_region && $first_region != "$region" ]]; then
    fail "$project is deployed in $first_region. Its buckets and database cannot move to $region."
  fi

  if [[ -n $only ]] && ! has_line "$(functions_in "$modules")" "$only"; then
    fail "$only is switched off. Add --module $(of "$only" .module)."
  fi

  if [[ -n $outposts && $(choice .modules.monitor) != true ]]; then
    fail '--probe-regions needs --module monitor.'
  fi

  if has_line "$outposts" "$region"; then
    fail "$region probes already. Give --probe-regions only the further ones."
  fi

  if [[ $(jq '.vpc.egress != null' <<<"$wishes") == true && $(choice .vpc.connector) == null ]]; then
    fail '--vpc-egress needs a --vpc-connector.'
  fi

  clash=$(choice '[.secrets as $secrets | .settings | keys[] | select($secrets[.])] | join(" ")')
  [[ -z $clash ]] || fail "$clash is kept as a secret. Change it with --secret, or --unset it first."

  clash=$(topology '
    [.functions[] | select(($bounds[.name].min // .min_instances) > ($bounds[.name].max // .max_instances)) | .name]
    | join(" ")' --argjson bounds "$(choice .bounds -c)")
  [[ -z $clash ]] || fail "The minimum of instances would be above the maximum for: $clash."
}

# save_choices [FILTER]
save_choices() {
  choice "${1:-.}" >"$work/choices.json"
  show_file "$work/choices.json"
  run gcloud storage cp "$work/choices.json" "gs://$state_bucket/choices.json" "${in_project[@]}"
}
