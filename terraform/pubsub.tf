# Topics and scheduler ticks. Eventarc creates each function's subscription, and deploy.sh configures it.

locals {
  message_retention = "${local.topology.delivery.retention_days * local.seconds_in.d}s"

  topic_grants = flatten([
    for function in local.functions : [
      for topic in function.publishes : { function = function.name, topic = topic }
      if contains(keys(local.topics), topic)
    ]
  ])
}

resource "google_pubsub_topic" "this" {
  for_each = local.topics

  name = each.key

  # A deploy can replace a trigger, which deletes its subscription's backlog. deploy.sh then rewinds the new
  # subscription over the messages that the topic has retained.
  message_retention_duration = contains(keys(local.subscribers), each.key) ? local.message_retention : null

  depends_on = [google_project_service.api]
}

resource "google_pubsub_topic_iam_member" "function" {
  for_each = { for grant in local.topic_grants : "${grant.function} ${grant.topic}" => grant }

  topic  = google_pubsub_topic.this[each.value.topic].name
  role   = "roles/pubsub.publisher"
  member = local.members[each.value.function]
}

resource "google_pubsub_topic_iam_member" "application" {
  for_each = var.applications

  topic  = google_pubsub_topic.this["chart-jobs"].name
  role   = "roles/pubsub.publisher"
  member = each.key
}

# Pub/Sub drops a dead letter if no subscription receives it. This subscription receives all of them, even if
# RetryDeadLetter or its trigger is broken. Nothing reads it automatically; docs/runbook.md shows how to read it.
resource "google_pubsub_subscription" "kept_letters" {
  name                       = "dead-letter-kept"
  topic                      = google_pubsub_topic.this["dead-letter"].id
  filter                     = "NOT attributes:plotwire_tick"
  message_retention_duration = local.message_retention
  ack_deadline_seconds       = 60

  # An unread subscription would otherwise be deleted after a month.
  expiration_policy {
    ttl = ""
  }
}

resource "google_cloud_scheduler_job" "tick" {
  for_each = local.ticks

  name      = "plotwire-${each.key}"
  region    = coalesce(var.scheduler_region, var.region)
  schedule  = each.value.schedule
  time_zone = "Etc/UTC"

  pubsub_target {
    topic_name = google_pubsub_topic.this[each.value.topic].id
    data       = base64encode(each.value.data)
    attributes = each.value.attributes
  }
}
