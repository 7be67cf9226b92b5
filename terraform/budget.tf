# Optional: a budget alert. It needs the Billing Account Costs Manager role on the billing account.

resource "google_billing_budget" "this" {
  count = var.budget == null ? 0 : 1

  billing_account = var.budget.billing_account
  display_name    = "Plotwire: ${var.project}"

  budget_filter {
    projects = ["projects/${data.google_project.this.number}"]
  }

  amount {
    specified_amount {
      units = var.budget.amount
    }
  }

  threshold_rules {
    threshold_percent = 0.5
  }

  threshold_rules {
    threshold_percent = 1
  }

  threshold_rules {
    threshold_percent = 1
    spend_basis       = "FORECASTED_SPEND"
  }

  # The billing account's administrators are always notified. A budget accepts up to five more addresses.
  dynamic "all_updates_rule" {
    for_each = length(var.alert_emails) > 0 ? [true] : []

    content {
      monitoring_notification_channels = slice(local.email_channels, 0, min(5, length(var.alert_emails)))
    }
  }

  depends_on = [google_project_service.api]
}
