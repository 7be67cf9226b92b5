#!/usr/bin/env bash
# Deploys Plotwire to a Google Cloud project. `./deploy.sh --help` lists the options, and docs/deploy.md explains them.
# This script and its parts in deploy/ must work in bash 3.2, the version that macOS has.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

source deploy/commands.bash
source deploy/topology.bash
source deploy/options.bash
source deploy/choices.bash
source deploy/project.bash
source deploy/secrets.bash
source deploy/functions.bash
source deploy/outposts.bash
source deploy/triggers.bash
source deploy/traffic.bash
source deploy/smoke-test.bash

deploy() {
  if [[ -n $canary ]]; then
    require_deployed
  fi

  prepare_project
  retire_outposts "$dropped_outposts"
  apply_terraform
  create_shared_topics
  store_secrets
  save_choices
  for_each_function ship
  smoke_test
}

main() {
  require_tools jq
  read_options "$@"
  check_prerequisites
  load_choices
  find_deployed

  case $action in
    deploy) deploy ;;
    promote) require_deployed; for_each_function promote; smoke_test ;;
    rollback) roll_back_all; smoke_test ;;
    destroy) destroy ;;
  esac
}

main "$@"
