using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Hosting;

namespace Plotwire.Google.Tests.Services;

public sealed class GoogleSettingsTests
{
    [Theory]
    [InlineData("GOOGLE_CLOUD_PROJECT")]
    [InlineData("GCP_PROJECT")]
    [InlineData("GCLOUD_PROJECT")]
    [InlineData("PUBSUB_PROJECT_ID")]
    public void The_project_comes_from_any_of_the_usual_settings_and_names_the_buckets(string setting)
    {
        var settings = With((setting, "acme"));

        Assert.Equal("acme", settings.Project);
        Assert.Equal(
            ["acme-plotwire-charts", "acme-plotwire-uploads", "acme-plotwire-data"],
            Enum.GetValues<Bucket>().Select(settings.NameOf));
    }

    [Fact]
    public void A_prefix_renames_the_buckets() =>
        Assert.Equal("staging-data", With(("PLOTWIRE_BUCKET_PREFIX", "staging")).NameOf(Bucket.Data));

    [Fact]
    public void Without_a_project_nothing_may_look_for_credentials_and_the_error_names_the_setting()
    {
        Assert.Contains("GOOGLE_CLOUD_PROJECT", Assert.Throws<BackendException>(() => With().Project).Message);
        Assert.Throws<BackendException>(With().RequireRealProject);
    }

    [Fact]
    public void One_emulator_rules_out_credentials_and_every_real_service()
    {
        var settings = With(("GOOGLE_CLOUD_PROJECT", "acme"), ("PUBSUB_EMULATOR_HOST", "127.0.0.1:8085"));

        var fault = Assert.Throws<BackendException>(() => settings.Emulator("STORAGE_EMULATOR_HOST"));

        Assert.StartsWith("Set STORAGE_EMULATOR_HOST too.", fault.Message);
        Assert.Throws<BackendException>(settings.RequireRealProject);
    }

    [Theory]
    [InlineData("localhost:8085", "http://localhost:8085/")]
    [InlineData("[::1]:8085", "http://[::1]:8085/")]
    [InlineData("http://127.0.0.1:4443/storage/v1/", "http://127.0.0.1:4443/")]
    public void An_emulator_is_a_host_and_port_or_a_URL(string text, string url) =>
        Assert.Equal(url, With(("STORAGE_EMULATOR_HOST", text)).Emulator("STORAGE_EMULATOR_HOST")!.AbsoluteUri);

    [Fact]
    public void Every_unreadable_setting_is_named_at_the_start()
    {
        var fault = Assert.Throws<SettingsException>(
            () => With(("PUBSUB_EMULATOR_HOST", "host:port"), ("PLOTWIRE_STORE_TIMEOUT", "soon")));

        Assert.Contains("PUBSUB_EMULATOR_HOST", fault.Message);
        Assert.Contains("PLOTWIRE_STORE_TIMEOUT", fault.Message);
    }

    [Fact]
    public async Task Under_an_emulator_functions_call_each_other_without_a_token()
    {
        var environment = new Dictionary<string, string> { ["PUBSUB_EMULATOR_HOST"] = "127.0.0.1:8085" };
        await using var ports = GooglePorts.With(environment);

        Assert.Null(await ports.GetRequiredService<IdentityTokens>()(new Uri("http://127.0.0.1/"), default));
    }

    private static GoogleSettings With(params (string Name, string Value)[] settings) =>
        new(settings.ToDictionary().GetValueOrDefault);
}
