namespace Plotwire.Deploy.Tests;

[Slow]
public sealed class TerraformTests
{
    [Fact]
    public async Task The_configuration_is_formatted_and_valid_and_passes_its_own_tests()
    {
        var tool = Checkout.Reference("tools/terraform-offline/terraform-offline");
        Programs.Require("terraform");

        var run = await Programs.RunAsync(Programs.Require("node"), [tool, Checkout.PathOf("terraform")]);

        run.AssertExit(0);
        Assert.Matches(@"Success! [1-9]\d* passed, 0 failed", run.Output);
    }

    [Fact]
    public void No_secret_value_and_no_key_can_reach_the_state()
    {
        var configuration = string.Concat(
            Directory.GetFiles(Checkout.PathOf("terraform"), "*.tf").Select(File.ReadAllText));

        Assert.Contains("google_secret_manager_secret", configuration);
        Assert.DoesNotMatch("google_secret_manager_secret_version|google_service_account_key", configuration);
    }
}
