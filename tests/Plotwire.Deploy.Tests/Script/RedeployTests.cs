namespace Plotwire.Deploy.Tests.Script;

[Slow]
public sealed class RedeployTests
{
    [Fact]
    public async Task A_second_run_creates_no_duplicates_and_updates_each_subscription_again()
    {
        await using var project = await StandInProject.DeployedAsync();

        var run = await project.SucceedAsync();

        Assert.Empty(run.CallsTo("gcloud storage buckets create"));
        Assert.Empty(run.CallsTo("gcloud pubsub topics create"));
        Assert.Empty(run.CallsTo("gcloud secrets versions add"));
        Assert.Empty(run.CallsTo("gcloud pubsub subscriptions seek"));
        Assert.Equal(Manifest.Functions.Count, run.CallsTo("gcloud functions deploy").Count);
        Assert.Equal(Manifest.EventFunctions.Count, run.CallsTo("gcloud pubsub subscriptions update").Count);
    }

    [Fact]
    public async Task A_later_run_keeps_the_options_of_an_earlier_run()
    {
        const string Awkward = "a.test, 10.0.0.0/8,\"b\" 'c' $HOME `d` e=f \\n";
        await using var project = new StandInProject();
        await project.SucceedAsync(
        [
            "--only", "RenderChart", "--region", "europe-west1", "--min-instances", "2", "--max-instances=30",
            "--set", $"PLOTWIRE_EGRESS_ALLOW={Awkward}", "--set", "PLOTWIRE_CHART_RETENTION=90d",
            "--vpc-connector", "office", "--vpc-egress", "all", "--var", "alert_emails=[\"ops@example.test\"]",
        ]);

        var run = await project.SucceedAsync("--only", "RenderChart");

        var deploy = run.DeployOf("RenderChart");
        Assert.Same(deploy, run.Only("gcloud functions deploy"));
        Assert.Equal(("europe-west1", "europe-west1"), (deploy["--region"], project.TerraformVariables.Text("region")));
        Assert.Equal(("2", "30"), (deploy["--min-instances"], deploy["--max-instances"]));
        Assert.Equal(("office", "all"), (deploy["--vpc-connector"], deploy["--egress-settings"]));
        Assert.Equal(Awkward, project.Settings("RenderChart")["PLOTWIRE_EGRESS_ALLOW"]);
        Assert.Equal("""{"PLOTWIRE_CHART_RETENTION":"90d"}""", project.TerraformVariables["retention"]!.ToJsonString());
        Assert.Equal("alert_emails=[\"ops@example.test\"]", run.Only("terraform -chdir=terraform apply")["-var"]);
    }

    [Fact]
    public async Task An_option_can_be_unset_and_instance_limits_are_kept_per_function()
    {
        await using var project = await StandInProject.DeployedAsync();
        await project.SucceedAsync(
            "--only=Api", "--min-instances=1", "--set=PLOTWIRE_LEASE=9s", "--vpc-connector=a", "--var=budget={}");

        var run = await project.SucceedAsync(
            "--only=RenderChart", "--unset=PLOTWIRE_LEASE", "--vpc-connector=none", "--var=budget=");

        Assert.Equal("0", run.DeployOf("RenderChart")["--min-instances"]);
        Assert.Contains("--clear-vpc-connector", run.DeployOf("RenderChart").Flags);
        Assert.DoesNotContain("PLOTWIRE_LEASE", project.Settings("RenderChart").Keys);
        Assert.Null(run.Only("terraform -chdir=terraform apply")["-var"]);
    }

    [Fact]
    public async Task A_replaced_subscription_is_rewound_a_week_even_if_the_first_attempt_fails()
    {
        await using var project = await StandInProject.DeployedAsync();
        project.ReplaceTrigger("RenderChart", "fresh");
        project.FailCommand("subscriptions seek", times: 1);
        (await project.RunAsync("--only", "RenderChart")).AssertExit(1);

        var run = await project.SucceedAsync("--only", "RenderChart");

        var since = DateTimeOffset.Parse(run.Only("gcloud pubsub subscriptions seek fresh")["--time"]!);
        Assert.InRange((DateTimeOffset.UtcNow - since).TotalDays, 7, 7.1);
        Assert.Equal("dead-letter", run.Only("gcloud pubsub subscriptions update fresh")["--dead-letter-topic"]);
    }

    [Fact]
    public async Task A_replaced_bucket_trigger_is_reported_since_it_cannot_be_rewound()
    {
        await using var project = await StandInProject.DeployedAsync();
        project.ReplaceTrigger("NotifyCaller", "fresh");

        var run = await project.SucceedAsync("--only", "NotifyCaller");

        Assert.Contains("WARNING: the trigger of NotifyCaller", run.Output);
        Assert.DoesNotContain("WARNING", (await StandInProject.FirstRunAsync()).Output);
    }
}
