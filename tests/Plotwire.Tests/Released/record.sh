#!/usr/bin/env bash
# Records what a release offers and stores, as the fixtures of the tests in this folder.
# Usage: record.sh CHECKOUT NAME, where CHECKOUT is a built checkout of the release. It writes Fixtures/NAME.
set -euo pipefail

checkout=$(realpath "$1")
output=$(realpath "$(dirname "$0")")/Fixtures/$2
state=$(mktemp -d)
url=http://127.0.0.1:18765
tool=(dotnet "$checkout/cli/bin/Debug/net10.0/plotwire.dll")
mkdir -p "$output"

export PLOTWIRE_ADMIN_KEY=admin-key-for-the-tests PLOTWIRE_PUBLIC_URL=https://charts.example
export PLOTWIRE_RETRY_SCHEDULE=1h PLOTWIRE_SMTP_URL=smtp://127.0.0.1:9 PLOTWIRE_SMTP_FROM=plotwire@example.com

call() {
  curl --silent --show-error --fail-with-body --request "$1" "$url$2" \
    --header "Authorization: Bearer $PLOTWIRE_ADMIN_KEY" ${3:+--data-binary "$3"}
}

post() { call POST "$@" >/dev/null; }

# Prints a line for each command, and for each of its flags.
list_flags() {
  local help command
  help=$("${tool[@]}" "$@" --help)
  echo "$*"
  sed -n '/^Options:/,/^$/p' <<<"$help" | grep -oP '^  \K(-[\w?-]+(, )?)+' | tr -d , | tr ' ' '\n' | sed "s/^/$* /"
  for command in $(sed -n '/^Commands:/,/^$/p' <<<"$help" | grep -oP '^  \K([a-z-]+(, )?)+' | tr -d ,); do
    list_flags "$@" "$command"
  done
}

store_charts() {
  local prices=$'Date,Open,High,Low,Close\n2026-01-05,10,12,9,11\n2026-01-06,11,13,10,12\n2026-01-07,12,12,8,9'
  call PUT /v1/uploads/ACME.csv "$prices" >/dev/null
  call PUT '/v1/uploads/today.csv?dataset=ACME&mode=merge' $'Date,Open,High,Low,Close\n2026-01-08,9,11,9,10' >/dev/null
  call PUT /v1/uploads/note.txt 'Only a few words.' >/dev/null
  jq -n --arg url "$url/health" '{job_id: 1, callback_url: $url, metadata: {user: 7}, width: 320, height: 200,
    plot_type: "candlestick", data_source_params: {symbol: "ACME"}, notify: ["team"], model_sync: "Report"}' \
    >"$output/job.json"
  post /v1/charts "@$output/job.json"
  post /v1/charts '{"job_id": "refused", "callback_url": "'$url'/nowhere", "format": "svg", "data": {"y": [1, 2]}}'
  call PUT '/v1/uploads/broken.zip?chart=auto&job_id=failed' $'PK\x03\x04 is no archive' >/dev/null
}

store_channels() {
  post /v1/channels '{"name": "team", "type": "webhook", "url": "'$url'/health", "headers": {"X-Team": "a"},
    "templates": {"job": {"subject": "Done"}}}'
  post /v1/channels/team/verify
  post /v1/channels '{"name": "mail", "type": "email", "to": "team@example.com"}'
  # Nothing listens for the mail, but the attempt is recorded.
  post /v1/channels/mail/verify 2>/dev/null || true
  post /v1/notifications '{"channels": ["team", "mail"], "subject": "Hello", "thread": "t", "idempotency_key": "k",
    "chart": {"width": 320, "height": 200, "data": {"y": [1, 2]}}}'
}

store_models() {
  call PUT /v1/models/Order '{"dataset": "orders", "rename": {"total": "revenue"}}' >/dev/null
  # Enough changes for a snapshot, and then some that stay in the log.
  for id in $(seq 103); do
    post /v1/changes '{"data": {"id": '"$id"', "total": 1.5}, "info": {"klass": "Order", "action": "create"}}'
  done
}

store_monitoring() {
  call PUT /v1/probe-modules 'modules: {private: {prober: http, http: {bearer_token: secret}}}' >/dev/null
  post /v1/monitors '{"name": "up", "target": "'$url'/health", "interval": "1d", "module": "private"}'
  post /v1/monitors '{"name": "down", "target": "'$url'/nowhere", "interval": "1d"}'
  # Enough points to fill a block.
  post /v1/metrics "$(jq -n '[range(500) | {name: "load", value: ., time: (now - 500 * 60 + . * 60 | floor)}]')"
  post /v1/metrics '{"name": "errors", "kind": "Timeout", "message": "After 5 s"}'
  call PUT /v1/alarm-policy '{"routes": {"error": ["team"]}, "storm_size": 2}' >/dev/null
  post /v1/silences '{"tags": ["quiet"], "duration": "30d", "reason": "Deploy"}'
  local busy='"conditions": {"metric": "load", "aggregate": "max", "operator": ">", "threshold": 2, "window": "1h"}'
  post /v1/alarms '{"name": "silenced", "tags": ["quiet"], '"$busy"'}'
  post /v1/alarms '{"name": "busy", "escalation": [{"after": "1h", "channels": ["team"]}], '"$busy"'}'
  post /v1/alarms '{"name": "down", "repeat": "1h", "conditions": {"monitor": "down"}}'
  post /v1/alarms '{"name": "events", "conditions": {"metric": "errors", "on": "first_of_kind"}}'
  sleep 10
  post /v1/alarms/down/acknowledge '{"note": "Seen"}'
}

record_answers() {
  local paths=(/v1/{charts,datasets,dead-letters,keys,audit,channels,notifications,models,metrics,metrics/load}
    /v1/{alarms,incidents,silences,alarm-policy,probe-modules,probe-modules/versions/1,monitors/up,monitors/down}
    /v1/{monitors/down/results,monitors/down/hours,uploads/ACME.csv,uploads/note.txt,uploads/broken.zip}
    '/v1/datasets/ACME?sample=9' '/v1/datasets/orders?sample=200'
    "/v1/dead-letters/$(call GET /v1/dead-letters | jq -r '.items[0].id')")
  for path in "${paths[@]}"; do
    call GET "$path" | jq -c --arg path "$path" '{($path): .}'
  done | jq -c --slurp --arg key "$1" '{time: (now | todate), key: $key, answers: add}' >"$output/answers.json"
}

"${tool[@]}" serve --port "${url##*:}" --state "$state" >/dev/null 2>&1 &
trap 'kill %1 2>/dev/null || true; rm -rf "$state"' EXIT
curl --silent --retry 60 --retry-delay 1 --retry-connrefused "$url/openapi.json" | gzip -9n >"$output/openapi.json.gz"

key=$(call POST /v1/keys '{"name": "web"}' | jq -r .key)
store_channels
store_charts
store_models
store_monitoring
sleep 10
record_answers "$key"
kill %1
wait
tar --create --gzip --file "$output/state.tar.gz" --directory "$state" --owner 0 --group 0 --exclude lock .

list_flags | sed 's/^ //' | grep -vE -- '^$| (--help|-h|-\?)$' | sort -u >"$output/commands.txt"
grep -ohP '"\KPLOTWIRE_[A-Z_]+(?=")' -r "$checkout"/{cli,functions,shared} --include '*.cs' | sort -u \
  >"$output/settings.txt"
