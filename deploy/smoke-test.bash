# The smoke test: submits one job, and checks its chart.

# A new trigger and a new grant can each take a few minutes to take effect.
readonly SMOKE_TRIES=72
readonly SMOKE_PAUSE=5

admin_key=''

smoke_test() {
  local api job_id job report chart_url
  api=$(url_of plotwire-api)
  if [[ -n $only && $only != Api ]] && ! is_deployed Api; then
    say 'There is no smoke test until Api is deployed.'
    return
  fi

  say 'Smoke test'
  read_admin_key
  job_id=smoke-$(date -u +%Y%m%dT%H%M%SZ)-$$

  # The callback goes to Api's own health route, so that the whole chain runs without an external receiver.
  job=$(jq -cn --arg job_id "$job_id" --arg callback_url "$api/health" \
    '{$job_id, $callback_url, chart_type: "line", data: {x: [1, 2, 3], y: [2, 4, 3]}}')
  await '.job_id != null' "$api/v1/charts" --header 'Content-Type: application/json' --data "$job" >/dev/null
  report=$(await '.status == "failed" or .callback_status == "delivered"' "$api/v1/charts/$job_id")
  chart_url=$(jq -r '.chart_url // empty' <<<"$report")
  [[ -n $chart_url ]] || smoke_failed "The job failed: $(jq -r .error_message <<<"$report")"

  # Fetch the chart without the key, as a caller would.
  run curl --silent --show-error --fail --max-time 60 --output "$work/chart.png" "$chart_url" ||
    smoke_failed 'The chart cannot be fetched.'
  if ! $dry_run; then
    [[ $(head -c 4 "$work/chart.png" | tail -c 3) == PNG ]] || smoke_failed "The chart's URL gives no PNG."
    say "Plotwire is running at $api"
    say "Its admin key: gcloud secrets versions access latest --secret=PLOTWIRE_ADMIN_KEY --project=$project"
  fi
}

# After a rollback or during a canary, Api may use an older version of the key.
read_admin_key() {
  local revision description version
  revision=$(stable_revision Api)
  description=$(ask '{"name": "PLOTWIRE_ADMIN_KEY", "valueFrom": {"secretKeyRef": {"key": "VERSION"}}}' \
    gcloud run revisions describe "$revision" --region="$region" --format=json "${in_project[@]}")
  version=$(jq -r 'first(.. | objects | select(.name == "PLOTWIRE_ADMIN_KEY") | .valueFrom.secretKeyRef.key | values)
    // "latest"' <<<"$description")
  admin_key=$(ask KEY gcloud secrets versions access "$version" --secret=PLOTWIRE_ADMIN_KEY "${in_project[@]}")
}

# await CONDITION CURL_ARGUMENT...: repeats a request until its response meets the condition, and prints the response.
await() {
  local try answer='' request=(curl --silent --show-error --max-time 60 --header @- "${@:2}")
  show "${request[@]}"
  if $dry_run; then
    printf '{"chart_url": "CHART_URL"}\n'
    return
  fi

  for ((try = 0; try < SMOKE_TRIES; try++)); do
    if answer=$("${request[@]}" 2>&1 < <(printf 'Authorization: Bearer %s\n' "$admin_key")) &&
      [[ $(jq "$1" <<<"$answer" 2>/dev/null) == true ]]; then
      printf '%s\n' "$answer"
      return
    fi
    sleep "$SMOKE_PAUSE"
  done
  smoke_failed "After $SMOKE_TRIES tries, $2 still answers: ${answer:0:600}"
}

smoke_failed() {
  fail "The smoke test failed. $1"$'\n'"See docs/runbook.md. To go back: ./deploy.sh --project $project --rollback"
}
