locals {
  # Cloud Run's deterministic address, which is known before the function exists.
  api_host = "${local.functions.Api.id}-${data.google_project.this.number}.${var.region}.run.app"
}

output "api_url" {
  description = "The URL of Api, once deploy.sh has deployed it."
  value       = "https://${local.api_host}"
}

output "buckets" {
  description = "Each bucket's real name."
  value       = { for name, bucket in google_storage_bucket.this : name => bucket.name }
}

output "accounts" {
  description = "Each function's account. NotifyCaller's is the one in the OIDC token of a callback."
  value       = { for name, account in google_service_account.function : name => account.email }
}
