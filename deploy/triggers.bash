# How events reach a function, and what happens to events that it fails to handle.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

add_trigger_options() {
  local topic bucket
  topic=$(of "$1" '.trigger.topic // empty')
  bucket=$(of "$1" '.trigger.bucket // empty')
  if [[ -n $topic ]]; then
    options+=("--trigger-topic=$topic${outpost:+-$outpost}")
  elif [[ -n $bucket ]]; then
    options+=("--trigger-bucket=$project-plotwire-$bucket")
  else
    options+=(--trigger-http --allow-unauthenticated)
    return
  fi

  # Without --retry a failed event is dropped. Each deploy must pass the flag again.
  options+=(
    "--trigger-location=$region"
    "--trigger-service-account=$(account plotwire-trigger)"
    --retry
    --no-allow-unauthenticated
  )
}

# A deploy can replace the trigger and its subscription, so this runs after every deploy.
wire_trigger() {
  local replayer trigger subscription
  if [[ $(of "$1" .trigger.http) == true ]]; then
    return
  fi

  allow_calls "$1" plotwire-trigger
  replayer=$(replayer)
  if [[ $1 != "$replayer" ]]; then
    allow_calls "$1" "$(id_of "$replayer")"
  fi

  trigger=$(describe "$1" eventTrigger.trigger TRIGGER)
  subscription=$(ask SUBSCRIPTION gcloud eventarc triggers describe "$trigger" --location="$region" \
    --format='value(transport.pubsub.subscription)' "${in_project[@]}")
  [[ -n $subscription ]] || fail "The trigger of $1 has no subscription yet. Run this again in a few minutes."
  tune "$1" "$subscription" "$replayer"
  catch_up "$1" "$subscription"
}

allow_calls() {
  run_patiently gcloud run services add-iam-policy-binding "$(id_of "$1")" --region="$region" \
    --member="serviceAccount:$(account "$2")" --role=roles/run.invoker --format=none "${in_project[@]}"
}

# tune NAME SUBSCRIPTION REPLAYER
tune() {
  local timing option tuning=(--expiration-period=never)

  # Pub/Sub also stops waiting for our response at the ack deadline, so it must be longer than the function's timeout.
  timing=$(topology '
    (.functions[] | select(.name == $name) | "--ack-deadline=\([.timeout_seconds + 60, 600] | min)"),
    (.delivery | "--min-retry-delay=\(.min_backoff) --max-retry-delay=\(.max_backoff)",
      "--message-retention-duration=\(.retention_days)d")' --arg name "$1")
  for option in $timing; do
    tuning+=("$option")
  done

  # The replayer has no dead-letter policy. A letter that it cannot store would loop forever through its own topic.
  if [[ $1 == "$3" ]]; then
    tuning+=(--clear-dead-letter-policy)
  else
    tuning+=(--dead-letter-topic=dead-letter "--max-delivery-attempts=$(topology .delivery.max_attempts)")
  fi

  run gcloud pubsub subscriptions update "$2" "${tuning[@]}" --format=none "${in_project[@]}"
}

# Rewinds a new subscription, which has missed the messages that were published before it existed.
catch_up() {
  local known since key=$1${outpost:+ $outpost}
  known=$(choice '.subscriptions[$key] // empty' --arg key "$key")
  # Missed scheduler ticks do not need to be replayed.
  if [[ $known == "$2" || -n $(of "$1" '.ticks_only // empty') ]]; then
    return
  fi

  if [[ -n $(of "$1" '.trigger.topic // empty') ]]; then
    # The topic has kept those messages, and claims drop the ones that were handled already.
    since=$(topology 'now - .delivery.retention_days * 86400 | floor | todate')
    run gcloud pubsub subscriptions seek "$2" --time="$since" --format=none "${in_project[@]}"
  elif [[ -n $known ]]; then
    say "WARNING: the trigger of $1 is a new one. See \"A trigger was replaced\" in docs/runbook.md."
  fi

  # Saved only now, so that the next run does the rewind if this run is interrupted.
  choices=$(choice '.subscriptions[$key] = $subscription' -c --arg key "$key" --arg subscription "$2")
  save_choices
}
