# Reads functions/topology.json.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

# topology FILTER [JQ OPTION...]
topology() {
  jq -r "${@:2}" "$1" functions/topology.json
}

# of NAME FILTER: applies the filter to one function's entry.
of() {
  topology ".functions[] | select(.name == \"$1\") | $2"
}

# RenderChart is plotwire-render-chart: the ID of its function, its Cloud Run service and its account.
id_of() {
  sed 's/[[:upper:]]/-&/g; s/^/plotwire/' <<<"$1" | tr '[:upper:]' '[:lower:]'
}

# The functions of the given modules, with consumers before their producers. Bucket-triggered functions come first,
# because a bucket drops events until its trigger exists. The HTTP function, which accepts new work, comes last.
functions_in() {
  topology '
    [.functions[] | select(.module | IN($modules[]))]
    | map(select(.trigger.bucket)) + map(select(.trigger.topic)) + map(select(.trigger.http))
    | .[].name' --argjson modules "$1"
}

# The function that takes dead letters, and replays them to the others.
replayer() {
  topology '.functions[] | select(.trigger.topic == "dead-letter") | .name'
}
