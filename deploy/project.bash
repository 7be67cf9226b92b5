# Steps for the whole project: checking prerequisites, applying Terraform, and destroying everything.
# shellcheck disable=SC2016 # A $name in single quotes is jq's.

project_number=''
in_project=()

check_prerequisites() {
  # Passed to each command, so that none depends on gcloud's current project, and none prompts for input.
  in_project=("--project=$project" --quiet)

  local uses_terraform=false tools=(gcloud curl)
  if [[ $action == deploy || $action == destroy ]]; then
    uses_terraform=true
    tools+=(terraform)
  fi

  if ! $dry_run; then
    require_tools "${tools[@]}"
  fi

  project_number=$(ask PROJECT_NUMBER \
    gcloud projects describe "$project" --format='value(projectNumber)' "${in_project[@]}") ||
    fail "gcloud cannot see the project $project. Check its ID, and run \`gcloud auth login\`."

  if $uses_terraform; then
    ask '' gcloud auth application-default print-access-token "${in_project[@]}" >/dev/null ||
      fail "Terraform has no credentials. Run \`gcloud auth application-default login\`."
  fi
}

# Creates what Terraform needs before it can run.
prepare_project() {
  run gcloud services enable \
    cloudresourcemanager.googleapis.com serviceusage.googleapis.com storage.googleapis.com "${in_project[@]}"

  if ! $has_state_bucket; then
    run gcloud storage buckets create "gs://$state_bucket" --location="$region" \
      --uniform-bucket-level-access --public-access-prevention "${in_project[@]}"
  fi

  # Save the region first, because even an apply that fails halfway creates resources in it.
  if ! $has_choices; then
    run gcloud storage buckets update "gs://$state_bucket" --versioning "${in_project[@]}"
    save_choices '{region}'
  fi
}

# The runbook's URL, if this is a clone from GitHub. Only the repository's name is used, as the rest may hold a token.
runbook_url() {
  { git config --get remote.origin.url 2>/dev/null || true; } |
    sed -En 's#\.git$##; s#^.*[@/]github\.com[:/]([^/]+/[^/]+)$#https://github.com/\1/blob/HEAD/docs/runbook.md#p'
}

# Initializes Terraform, and sets $terraform_options to the options that apply and destroy share.
start_terraform() {
  topology '
    .defaults as $defaults
    | {$project, region: $choices.region, modules: ($choices.modules | keys),
       probe_regions: ($choices.probe_regions // []),
       secret_settings: ($choices.secrets | keys),
       retention: ($choices.settings | with_entries(select(.key | in($defaults))))}' \
    --arg project "$project" --argjson choices "$choices" >"$work/plotwire.tfvars.json"
  show_file "$work/plotwire.tfvars.json"

  # Parallelism is high, because each of Firestore's many index changes takes minutes, nearly all of it waiting.
  terraform_options=(-input=false -auto-approve -no-color -lock-timeout=10m -parallelism=20)
  terraform_options+=("-var-file=$work/plotwire.tfvars.json")
  local name
  for name in $(choice '.variables | keys[]'); do
    terraform_options+=("-var=$name=$(choice '.variables[$name]' --arg name "$name")")
  done

  # A folder for each project, so that two runs from one checkout cannot mix up their states.
  export TF_DATA_DIR=$PWD/terraform/.terraform/$project
  run terraform -chdir=terraform init -input=false -no-color -reconfigure "-backend-config=bucket=$state_bucket"
}

apply_terraform() {
  say 'Applying Terraform'
  choices=$(choice 'if $url == "" then . else .variables.runbook_url //= $url end' -c --arg url "$(runbook_url)")
  start_terraform
  run_patiently terraform -chdir=terraform apply "${terraform_options[@]}"
}

# A topic that others use too, such as Cloud Build's, is made only if it is missing, and is never destroyed.
create_shared_topics() {
  local topic existing
  for topic in $(topology '.topics[] | select(.shared and (.module | IN($on[]))) | .name' --argjson on "$modules"); do
    existing=$(ask '' gcloud pubsub topics list --format='value(name.basename())' "${in_project[@]}")
    if ! has_line "$existing" "$topic"; then
      run gcloud pubsub topics create "$topic" "${in_project[@]}"
    fi
    allow_publishers "$topic"
  done
}

# Terraform grants roles only on the topics that it owns. These bindings are added to the topic's existing ones.
allow_publishers() {
  local name
  for name in $(functions_in "$modules"); do
    if has_line "$(of "$name" '.publishes[]')" "$1"; then
      run_patiently gcloud pubsub topics add-iam-policy-binding "$1" --role=roles/pubsub.publisher \
        --member="serviceAccount:$(account "$(id_of "$name")")" --format=none "${in_project[@]}"
    fi
  done
}

confirm_destruction() {
  local answer=''
  printf 'This deletes Plotwire from %s, with every chart, dataset, job, key and secret.\n' "$project" >&2
  printf "Type the project's ID to go on: " >&2
  read -r answer || true
  [[ $answer == "$project" ]] || fail 'Nothing was deleted.'
}

destroy() {
  if ! $dry_run; then
    $has_state_bucket || fail "Plotwire is not deployed in $project."
    confirm_destruction
  fi

  # Delete the functions and their triggers first, while the buckets and topics still exist.
  local name
  for name in $(topology '.functions[].name'); do
    delete_function "$name"
  done
  retire_outposts "$outposts"

  # An apply must turn off the deletion protection before a destroy can succeed.
  start_terraform
  terraform_options+=(-var=allow_destroy=true)
  run terraform -chdir=terraform apply "${terraform_options[@]}" \
    -target=google_firestore_database.this -target=google_storage_bucket.this -target=google_storage_bucket.logs
  run_patiently terraform -chdir=terraform destroy "${terraform_options[@]}"
  run gcloud storage rm --recursive "gs://$state_bucket" "${in_project[@]}"
}
