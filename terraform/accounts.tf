# An account for each function. Its grants on buckets, topics and secrets are defined next to those resources.

locals {
  members = { for name, account in google_service_account.function : name => "serviceAccount:${account.email}" }

  role_grants = flatten([
    for function in local.functions : [for role in function.roles : { function = function.name, role = role }]
  ])
}

resource "google_service_account" "function" {
  for_each = local.functions

  account_id   = each.value.id
  display_name = "Plotwire: ${each.key}"

  depends_on = [google_project_service.api]
}

resource "google_project_iam_member" "function" {
  for_each = { for grant in local.role_grants : "${grant.function} ${grant.role}" => grant }

  project = var.project
  role    = each.value.role
  member  = local.members[each.value.function]

  # Firestore's roles are granted on the project. Only a condition can limit them to one database.
  dynamic "condition" {
    for_each = startswith(each.value.role, "roles/datastore.") ? [google_firestore_database.this.name] : []

    content {
      title      = "plotwire-database"
      expression = "resource.name == \"projects/${var.project}/databases/${condition.value}\""
    }
  }
}
