# Log-based metrics. They are listed in metrics.json, so that a test can compare them with our log lines.

locals {
  our_logs = "resource.type=\"cloud_run_revision\" resource.labels.service_name=~\"^plotwire-\""

  # Filters for Cloud Monitoring, which the alerts and the dashboard share.
  our_services = join(" AND ", [
    "resource.type=\"cloud_run_revision\"",
    "resource.labels.service_name=starts_with(\"plotwire-\")",
  ])
  logged = {
    for key, metric in google_logging_metric.this :
    key => "metric.type=\"logging.googleapis.com/user/${metric.name}\" AND resource.type=\"cloud_run_revision\""
  }

  # Cloud Run counts these, so the count includes crashes that wrote no log line.
  answers = "metric.type=\"run.googleapis.com/request_count\" AND ${local.our_services}"

  backlog_age = join(" AND ", [
    "metric.type=\"pubsub.googleapis.com/subscription/oldest_unacked_message_age\"",
    "resource.type=\"pubsub_subscription\"",
    "resource.labels.subscription_id=monitoring.regex.full_match(\"eventarc-.*plotwire-.*\")",
  ])
}

resource "google_logging_metric" "this" {
  for_each = jsondecode(file("${path.module}/metrics.json"))

  name        = "plotwire/${each.key}"
  description = each.value.description
  filter      = "${local.our_logs} jsonPayload.event=\"${each.value.event}\""

  label_extractors = { for label in each.value.labels : label => "EXTRACT(jsonPayload.${label})" }
  value_extractor  = try("EXTRACT(jsonPayload.${each.value.milliseconds})", null)

  metric_descriptor {
    metric_kind = "DELTA"
    value_type  = can(each.value.milliseconds) ? "DISTRIBUTION" : "INT64"
    unit        = can(each.value.milliseconds) ? "ms" : "1"

    dynamic "labels" {
      for_each = each.value.labels

      content {
        key        = labels.value
        value_type = "STRING"
      }
    }
  }

  # From a millisecond to two days, which covers the last replay of a callback.
  dynamic "bucket_options" {
    for_each = can(each.value.milliseconds) ? [true] : []

    content {
      exponential_buckets {
        scale              = 1
        growth_factor      = 1.5
        num_finite_buckets = 47
      }
    }
  }

  depends_on = [google_project_service.api]
}
