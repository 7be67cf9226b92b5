# The grants that triggers need. Without them, a trigger looks healthy but delivers nothing.

mock_provider "google" {
  source = "./tests/mocks"
}

override_resource {
  target = google_service_account.trigger
  values = { email = "trigger@example.test", name = "projects/my-charts/serviceAccounts/trigger@example.test" }
}

variables {
  project = "my-charts"
}

# Cloud Storage's agent is looked up only after its API is on, so a plan does not know it.
run "googles_agents_can_trigger_and_dead_letter" {
  command = apply

  assert {
    condition = [
      for grant in [
        google_project_iam_member.storage_publishes,
        google_project_iam_member.trigger_receives,
        google_service_account_iam_member.pubsub_signs,
        google_project_iam_member.pubsub_acknowledges,
        google_pubsub_topic_iam_member.pubsub_dead_letters,
      ] : "${trimprefix(grant.member, "serviceAccount:")} ${grant.role}"
      ] == [
      "storage-agent@example.test roles/pubsub.publisher",
      "trigger@example.test roles/eventarc.eventReceiver",
      "service-123456@gcp-sa-pubsub.iam.gserviceaccount.com roles/iam.serviceAccountTokenCreator",
      "service-123456@gcp-sa-pubsub.iam.gserviceaccount.com roles/pubsub.subscriber",
      "service-123456@gcp-sa-pubsub.iam.gserviceaccount.com roles/pubsub.publisher",
    ]
    error_message = "An agent lacks a role."
  }

  assert {
    condition = (
      google_pubsub_topic_iam_member.pubsub_dead_letters.topic == "dead-letter"
      && endswith(google_service_account_iam_member.pubsub_signs.service_account_id, "/trigger@example.test")
    )
    error_message = "Pub/Sub publishes to dead-letter, and signs as the trigger account."
  }
}
