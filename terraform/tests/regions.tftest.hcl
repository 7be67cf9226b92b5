# The monitor module, probing from two regions in addition to the main one.

mock_provider "google" {
  source = "./tests/mocks"
}

variables {
  project       = "my-charts"
  modules       = ["monitor"]
  probe_regions = ["asia-east1", "europe-west1"]
}

run "each_region_has_a_tick_a_topic_and_a_place_for_its_image" {
  command = plan

  assert {
    condition = alltrue([
      for suffix in ["", "-asia-east1", "-europe-west1"] :
      google_cloud_scheduler_job.tick["probes${suffix}"].schedule == "* * * * *"
      && local.ticks["probes${suffix}"].topic == google_pubsub_topic.this["probe-ticks${suffix}"].name
    ])
    error_message = "A region would never be told to probe."
  }

  assert {
    condition = toset([
      for grant in google_artifact_registry_repository_iam_member.build_pushes : grant.location
      ]) == toset([
      "asia-east1", "europe-west1", "us-central1",
    ])
    error_message = "A region's build has nowhere to put its image."
  }
}

run "monitors_bring_the_module_that_they_need" {
  command = plan

  assert {
    condition     = contains(keys(google_secret_manager_secret_iam_member.function), "RunProbes PLOTWIRE_CHANNEL_KEY")
    error_message = "RunProbes could not open a blackbox.yml."
  }
}

run "the_own_region_is_no_further_one" {
  command = plan

  variables {
    probe_regions = ["us-central1"]
  }

  expect_failures = [var.probe_regions]
}
