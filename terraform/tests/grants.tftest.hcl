# Who may do what. A plan does not know an account's address, so each is given one here.

mock_provider "google" {
  source = "./tests/mocks"
}

override_resource {
  target          = google_service_account.function["NotifyCaller"]
  override_during = plan
  values          = { email = "notify-caller@example.test" }
}

override_resource {
  target          = google_service_account.function["Api"]
  override_during = plan
  values          = { email = "api@example.test" }
}

override_resource {
  target          = google_service_account.build
  override_during = plan
  values          = { email = "build@example.test" }
}

variables {
  project = "my-charts"
}

run "each_function_has_an_account_of_its_own" {
  command = plan

  assert {
    condition     = google_service_account.function["RetryDeadLetter"].account_id == "plotwire-retry-dead-letter"
    error_message = "An account is named as deploy.sh expects."
  }

  assert {
    condition     = alltrue([for account in google_service_account.function : length(account.account_id) <= 30])
    error_message = "An account's ID has at most 30 characters."
  }
}

run "the_function_that_calls_strangers_can_touch_no_bucket" {
  command = plan

  assert {
    condition     = !strcontains(join(" ", keys(google_storage_bucket_iam_member.function)), "NotifyCaller")
    error_message = "NotifyCaller has a grant on a bucket."
  }

  assert {
    condition = [
      for key, grant in google_pubsub_topic_iam_member.function : [grant.topic, grant.role, grant.member]
      if startswith(key, "NotifyCaller ")
    ] == [["dead-letter", "roles/pubsub.publisher", "serviceAccount:notify-caller@example.test"]]
    error_message = "NotifyCaller publishes dead letters and nothing else."
  }
}

run "no_function_can_replace_or_delete_a_chart" {
  command = plan

  assert {
    condition = toset([
      for grant in google_storage_bucket_iam_member.function : grant.role if endswith(grant.bucket, "-charts")
    ]) == toset(["roles/storage.objectViewer", "roles/storage.objectCreator"])
    error_message = "Charts are only read and created."
  }
}

run "api_can_replace_an_upload" {
  command = plan

  assert {
    condition = [
      for key, grant in google_storage_bucket_iam_member.function : [grant.role, grant.member]
      if startswith(key, "Api ") && grant.bucket == "my-charts-plotwire-uploads"
    ] == [["roles/storage.objectUser", "serviceAccount:api@example.test"]]
    error_message = "Replacing an object needs delete as well as create."
  }
}

run "project_roles_reach_only_our_database" {
  command = plan

  assert {
    condition = toset([
      for grant in google_project_iam_member.function : "${grant.role} if ${one(grant.condition[*].expression)}"
    ]) == toset(["roles/datastore.user if resource.name == \"projects/my-charts/databases/plotwire\""])
    error_message = "A function has a role on the whole project."
  }
}

run "a_secret_opens_only_to_its_readers" {
  command = plan

  variables {
    secret_settings = ["PLOTWIRE_PRICE_URL", "OTEL_EXPORTER_OTLP_HEADERS"]
  }

  assert {
    condition = [
      for grant in google_secret_manager_secret_iam_member.function : grant.member
      if grant.secret_id == "PLOTWIRE_ADMIN_KEY"
    ] == ["serviceAccount:api@example.test"]
    error_message = "Only Api reads the admin key."
  }

  assert {
    condition = [
      for key, grant in google_secret_manager_secret_iam_member.function : key
      if grant.secret_id == "PLOTWIRE_PRICE_URL"
    ] == ["Api PLOTWIRE_PRICE_URL", "RenderChart PLOTWIRE_PRICE_URL"]
    error_message = "Only the functions that draw read the price URL."
  }

  assert {
    condition = length([
      for grant in google_secret_manager_secret_iam_member.function : grant
      if grant.secret_id == "OTEL_EXPORTER_OTLP_HEADERS"
    ]) == length(google_service_account.function)
    error_message = "A secret that the topology does not know goes to every function."
  }
}

run "a_build_reads_sources_and_no_data" {
  command = plan

  assert {
    condition = (
      google_project_iam_member.build_reads_source.member == "serviceAccount:build@example.test"
      && strcontains(google_project_iam_member.build_reads_source.condition[0].expression, "/buckets/gcf-v2-sources-")
      && google_artifact_registry_repository_iam_member.build_pushes["home"].repository == "plotwire"
    )
    error_message = "The build account is held to the source buckets and our repository."
  }
}

run "an_application_can_publish_jobs_and_drop_files" {
  command = plan

  variables {
    applications = ["serviceAccount:shop@example.test"]
  }

  assert {
    condition = (
      one(values(google_pubsub_topic_iam_member.application)).topic == "chart-jobs"
      && one(values(google_storage_bucket_iam_member.application)).bucket == "my-charts-plotwire-uploads"
    )
    error_message = "An application can use the jobs topic and the uploads bucket."
  }
}

run "the_public_is_no_application" {
  command = plan

  variables {
    applications = ["allUsers"]
  }

  expect_failures = [var.applications]
}
