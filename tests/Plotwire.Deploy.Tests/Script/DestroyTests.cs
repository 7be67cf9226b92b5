namespace Plotwire.Deploy.Tests.Script;

[Slow]
public sealed class DestroyTests
{
    [Theory]
    [InlineData("")]
    [InlineData("yes\n")]
    public async Task Nothing_is_destroyed_without_the_projects_id(string answer)
    {
        await using var project = await StandInProject.DeployedAsync();
        project.Input = answer;

        var run = await project.RunAsync("--destroy");

        run.AssertExit(1);
        Assert.Empty(run.CallsTo("gcloud functions delete"));
        Assert.Empty(run.CallsTo("terraform"));
    }

    [Fact]
    public async Task The_state_is_deleted_last_so_that_a_failed_destroy_can_be_run_again()
    {
        await using var project = await StandInProject.DeployedAsync();
        project.Input = $"{StandInProject.Id}\n";
        project.FailCommand("terraform -chdir=terraform destroy", times: 1);

        var failed = await project.RunAsync("--destroy");
        var repeated = await project.SucceedAsync("--destroy");

        failed.AssertExit(1);
        failed.AssertOrder(
            "gcloud functions delete", "terraform -chdir=terraform apply", "terraform -chdir=terraform destroy");
        Assert.Equal(Manifest.Functions.Count, failed.CallsTo("gcloud functions delete").Count);
        Assert.Equal("allow_destroy=true", failed.Only("terraform -chdir=terraform apply")["-var"]);
        Assert.Empty(failed.CallsTo("gcloud storage rm"));
        Assert.Empty(repeated.CallsTo("gcloud functions delete"));
        repeated.AssertOrder("terraform -chdir=terraform destroy", "gcloud storage rm");
    }
}
