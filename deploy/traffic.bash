# Canaries and rollbacks. A function is a Cloud Run service, and its trigger addresses the service, not a revision.

# The label on a function that names the revision which served before its last deploy.
readonly PREVIOUS_LABEL=plotwire-previous

route() {
  run gcloud run services update-traffic "$(id_of "$1")" --region="$region" "$2" --format=none "${in_project[@]}"
}

# The oldest revision with traffic. During a canary, that is the stable revision. Names sort by age.
stable_revision() {
  local latest service
  latest=$(describe "$1" serviceConfig.revision REVISION) || exit
  if [[ -z $latest ]]; then
    # Its first build failed, so it has no service yet.
    return
  fi

  service=$(ask '{"status": {"traffic": [{"revisionName": "OLD_REVISION", "percent": 100}]}}' \
    gcloud run services describe "$(id_of "$1")" --region="$region" --format=json "${in_project[@]}") || exit
  jq -r '[.status.traffic[]? | select(.percent > 0) | .revisionName] | min // empty' <<<"$service"
}

# prepare_traffic NAME OLD_REVISION
prepare_traffic() {
  options+=("--update-labels=app=plotwire${2:+,$PREVIOUS_LABEL=$2}")
  if [[ -z $canary ]]; then
    # Otherwise an earlier traffic split would remain after this deploy, and keep the new code from running.
    options+=(--serve-all-traffic-latest-revision)
    return
  fi

  # Pin traffic to the old revision. Traffic that follows the latest revision would all go to the canary once it is
  # ready.
  [[ -n $2 ]] || fail "$1 has no revision that serves, so deploy it without --canary."
  route "$1" "--to-revisions=$2=100"
}

# start_canary NAME OLD_REVISION
start_canary() {
  local revision
  revision=$(describe "$1" serviceConfig.revision NEW_REVISION)
  [[ $revision != "$2" ]] || fail "The deploy of $1 made no new revision."
  route "$1" "--to-revisions=$revision=$canary,$2=$((100 - canary))"
  say "$revision has $canary% of the traffic of $1. Finish with --promote or --rollback."
}

promote() {
  route "$1" --to-latest
}

# Uses the label, so a second rollback goes no further back, and never selects an abandoned canary.
roll_back() {
  local revision=''
  if is_deployed "$1"; then
    revision=$(describe "$1" "labels.$PREVIOUS_LABEL" OLD_REVISION)
  fi

  if [[ -n $revision ]]; then
    route "$1" "--to-revisions=$revision=100"
    rolled_back=true
  else
    say "$1 has no earlier revision, and stays as it is."
  fi
}

roll_back_all() {
  local rolled_back=false
  for_each_function roll_back
  $rolled_back || fail 'There was nothing to roll back.'
}
