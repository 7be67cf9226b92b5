# Where the functions' images go, and the account that builds them.

locals {
  builder = "serviceAccount:${google_service_account.build.email}"

  # Cloud Functions makes these buckets itself, at the first deploy.
  source_buckets = ["gcf-v2-sources-", "gcf-v2-uploads-", "run-sources-"]

  # A function's image must be in the function's region.
  image_regions = merge({ home = var.region }, { for outpost in local.outposts : outpost.region => outpost.region })
}

resource "google_service_account" "build" {
  account_id   = "plotwire-build"
  display_name = "Plotwire: builds"

  depends_on = [google_project_service.api]
}

resource "google_artifact_registry_repository" "images" {
  for_each = local.image_regions

  repository_id = "plotwire"
  location      = each.value
  format        = "DOCKER"

  cleanup_policy_dry_run = false

  cleanup_policies {
    id     = "delete-after-30-days"
    action = "DELETE"

    condition {
      older_than = "${30 * local.seconds_in.d}s"
    }
  }

  # A keep policy takes precedence over a delete policy.
  cleanup_policies {
    id     = "keep-the-newest"
    action = "KEEP"

    most_recent_versions {
      keep_count = 10
    }
  }

  depends_on = [google_project_service.api]
}

resource "google_artifact_registry_repository_iam_member" "build_pushes" {
  for_each = local.image_regions

  repository = google_artifact_registry_repository.images[each.key].repository_id
  location   = each.value
  role       = "roles/artifactregistry.writer"
  member     = local.builder
}

moved {
  from = google_artifact_registry_repository.images
  to   = google_artifact_registry_repository.images["home"]
}

moved {
  from = google_artifact_registry_repository_iam_member.build_pushes
  to   = google_artifact_registry_repository_iam_member.build_pushes["home"]
}

resource "google_project_iam_member" "build_logs" {
  project = var.project
  role    = "roles/logging.logWriter"
  member  = local.builder
}

# Without the condition, a build could read every chart and upload.
resource "google_project_iam_member" "build_reads_source" {
  project = var.project
  role    = "roles/storage.objectViewer"
  member  = local.builder

  condition {
    title      = "function-sources"
    expression = join(" || ", formatlist("resource.name.startsWith(\"projects/_/buckets/%s\")", local.source_buckets))
  }
}
